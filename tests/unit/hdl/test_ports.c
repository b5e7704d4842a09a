#include <string.h>

#include "hdl/ports.h"

#include "unit.h" /* last, as Check has a `fail` of its own */

/* In Verilator 5.006's form, with a reference to a control character that XML forbids. */
static const char design[] =
    "<verilator_xml>\n"
    "  <cells>\n"
    "    <cell name=\"top\" hier=\"top\">\n"
    "      <cell name=\"u\" hier=\"top.u\"/>\n"
    "    </cell>\n"
    "  </cells>\n"
    "  <netlist>\n"
    "<module name=\"inner\"><var name=\"hidden\" dtype_id=\"1\" dir=\"input\"/></module>"
    "<module name=\"top\">"
    "<var name=\"WIDTH\" dtype_id=\"2\" param=\"true\"/>"
    "<var name=\"LOCAL\" dtype_id=\"2\" localparam=\"true\"/>"
    "<var name=\"a&lt;0&gt;\" dtype_id=\"1\" dir=\"input\"/>"
    "<var name=\"state\" dtype_id=\"4\" dir=\"output\"/>"
    "<var name=\"rows\" dtype_id=\"5\" dir=\"inout\"/>"
    "<var name=\"endless\" dtype_id=\"6\" dir=\"input\"/>"
    "<func name=\"f\"><var name=\"argument\" dtype_id=\"1\" dir=\"input\"/></func>"
    "<sformatf name=\"&#27;[1m &#233;\"/>"
    "</module>"
    "<typetable>"
    "<basicdtype id=\"1\"/><basicdtype id=\"2\" left=\"-1\" right=\"2\"/>"
    "<enumdtype id=\"3\" sub_dtype_id=\"2\"/><refdtype id=\"4\" sub_dtype_id=\"3\"/>"
    "<unpackarraydtype id=\"5\" sub_dtype_id=\"2\"/><refdtype id=\"6\" sub_dtype_id=\"6\"/>"
    "</typetable></netlist></verilator_xml>";

START_TEST(verilators_xml_gives_the_top_modules_own_ports) {
    port_list list = {0};
    buffer text = {0};
    error err;
    ck_assert(ports_from_verilator_xml(&list, design, &err));
    ports_to_text(&list, &text);
    ck_assert_str_eq(text.data, "top=top\n"
                                "parameter=WIDTH\n"
                                "port=0 left=0 right=0 width=1 drive=0 name=a<0>\n"
                                "port=1 left=-1 right=2 width=4 drive=0 name=state\n"
                                "port=2 left=0 right=0 width=0 drive=0 name=rows\n"
                                "port=0 left=0 right=0 width=0 drive=0 name=endless\n");
    buffer_free(&text);
    port_list_free(&list);
}

START_TEST(broken_xml_is_an_error) {
    port_list list = {0};
    error err;
    ck_assert(!ports_from_verilator_xml(&list, "<netlist><module></netlist>", &err));
    ck_assert_ptr_nonnull(strstr(err.text, "cannot read Verilator's XML"));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, verilators_xml_gives_the_top_modules_own_ports);
    tcase_add_test(tests, broken_xml_is_an_error);
}
