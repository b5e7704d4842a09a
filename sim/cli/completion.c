#include <string.h>

#include "bus/bus_rules.h"
#include "bus/catalog.h"
#include "cli/manual.h"
#include "cli/option_table.h"

/* The names that a cartridge offers as values of this option. */
static void append_names(buffer *words, const char *option, const cart_desc *cart) {
    const bool sizes = cart_support_of(cart)->has_sizes;
    if (strcmp(option, "cart") == 0)
        buffer_printf(words, " %s", cart->name);
    for (size_t i = 0; !strcmp(option, sizes ? "size" : "variant") && i < cart->variant_count; i++)
        buffer_printf(words, " %s", cart->variants[i].name);
    for (size_t i = 0; strcmp(option, "hold") == 0 && i < cart->control_count; i++)
        buffer_printf(words, " %s", cart->controls[i].name);
    for (size_t i = 0; strcmp(option, "waive") == 0 && i < cart->rule_count; i++)
        buffer_printf(words, " %s", cart->rules[i].name);
}

/* What completes a value that the help calls `value`. */
static const char *paths_for(const char *value) {
    if (strstr(value, "FILE") || strstr(value, "IMG") || strstr(value, "PATH"))
        return "compopt -o default ";
    return strstr(value, "DIR") ? "compopt -o dirnames " : "";
}

static void print_values(const option_row *row, const subcommand *commands, size_t count) {
    buffer words = {0};
    if (row->kind == OPTION_CHOICE || row->kind == OPTION_NAME)
        buffer_printf(&words, " %s", row->value);
    for (size_t i = 0; i < words.size; i++)
        words.data[i] = words.data[i] == '|' ? ' ' : words.data[i];
    for (size_t i = 0; i < catalog_count(); i++)
        append_names(&words, row->name, catalog_at(i));
    if (strcmp(row->name, "part") == 0) {
        buffer_printf(&words, " ");
        fit_list_parts(&words, " ");
    }
    for (size_t i = 0; strcmp(row->name, "waive") == 0 && i < BUS_RULE_COUNT; i++)
        buffer_printf(&words, " %s", bus_rules[i].name);

    /* Two commands may give one name different meanings. */
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(row->commands & commands[i].bit))
            continue;
        printf("%s%s--%s", listed++ ? " | " : "    ", commands[i].name, row->name);
        if (row->letter)
            printf(" | %s-%c", commands[i].name, row->letter);
    }
    if (listed && words.size)
        printf(") words='%s' ;;\n", words.data + 1);
    else if (listed)
        printf(") %s;;\n", paths_for(row->value));
    buffer_free(&words);
}

static void print_options(const subcommand *command) {
    printf("        %s-*) words='", command->name);
    for (size_t i = 0; i < option_table_size; i++)
        if (option_table[i].commands & command->bit)
            printf("--%s ", option_table[i].name);
    puts("' ;;");
    if (strstr(command->arguments, "FILE"))
        printf("        %s*) compopt -o default ;;\n", command->name);
}

void completion_print(const subcommand *commands, size_t count) {
    fputs("# shellcheck shell=bash\n"
          "# Bash completion for cartbench, as `cartbench --completion` prints it.\n"
          "_cartbench() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local command=${COMP_WORDS[1]} words=''\n"
          "    # Bash splits --name=value at the sign.\n"
          "    [ \"$previous\" != = ] || previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    [ \"$current\" != = ] || current=''\n"
          "    [ \"$COMP_CWORD\" != 1 ] || command='' previous=''\n"
          "    case $command$previous in\n"
          "    '') words='",
          stdout);
    for (size_t i = 0; i < count; i++)
        printf("%s ", commands[i].name);
    puts("--help --version --manual --completion' ;;");
    for (size_t i = 0; i < option_table_size; i++)
        if (option_table[i].value)
            print_values(&option_table[i], commands, count);
    puts("    *)\n        case $command$current in");
    for (size_t i = 0; i < count; i++)
        print_options(&commands[i]);
    puts("        esac\n        ;;\n    esac\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
         "}\n"
         "complete -F _cartbench cartbench");
}
