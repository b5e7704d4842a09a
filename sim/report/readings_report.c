#include "report/readings_report.h"

#include "report/json.h"

void readings_add_json(cJSON *list, const judge *j) {
    for (size_t i = 0; j->cart && i < j->cart->choice_count; i++) {
        const cart_reading *reading = reading_taken(j->cart, &j->readings, i);
        if (!reading)
            continue;
        cJSON *item = cJSON_CreateObject();
        json_add_text(item, "rule", j->cart->rules[j->cart->choices[i].rule].name);
        json_add_text(item, "reading", reading->name);
        json_add_text(item, "summary", reading->summary);
        const cJSON *known = list->child;
        while (known && !cJSON_Compare(known, item, true))
            known = known->next;
        if (known)
            cJSON_Delete(item);
        else
            cJSON_AddItemToArray(list, item);
    }
}

void readings_append_words(buffer *text, const char *heading, const cJSON *list) {
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        buffer_printf(text, "%s%s: %s\n", heading, json_text(item, "rule"),
                      json_text(item, "summary"));
}
