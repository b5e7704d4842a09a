/* The shards' reports, as `fuzz --merge` reads them. */
#include "checks/fuzz/merge.h"
#include "fuzz.h"

#define SHARD(index, run)                                                                          \
    "{\"campaign\":{\"seed\":\"1\"},\"shard\":{\"index\":" #index ",\"count\":2},\"runs\":[{"      \
    "\"cycles\":5,\"waived\":[{\"rule\":\"R\",\"count\":1}]," run "}],\"coverage\":[{\"rules\":[{" \
    "\"name\":\"R\",\"count\":0}],\"toggles\":[{\"name\":\"a\",\"unreachable\":true}]}]}\n"

void fuzz_seeds(void) {
    SEED(SHARD(2, "\"verdict\":\"pass\"") SHARD(1, "\"verdict\":\"pass\""));
    SEED(SHARD(1, "\"verdict\":\"pass\"},{\"verdict\":\"pass\"")
             SHARD(2, "\"mismatch\":{\"rerun\":\"x\"}},{\"failing_rules\":[{\"signal\":\"s\"}]"));
    SEED("{\"error\":\"none\"}");
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    shard_reports all = {0};
    error err;
    cJSON *merged = NULL;
    buffer text = {0};
    if (merge_add(&all, "in.json", bytes, size, &err))
        merged = merge_finish(&all, &err);
    else
        REQUIRE_NAMED(err, "in.json");
    if (merged)
        merge_append_words(&text, merged, size & 1);
    buffer_free(&text);
    cJSON_Delete(merged);
    merge_free(&all);
}
