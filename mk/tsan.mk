# cartbench under ThreadSanitizer, for tests/cli/test_threads.py.

TSAN := -O1 -g1 -fsanitize=thread
FLAVOURS += tsan
COMPILE.tsan = $(CC) $(STRICT) $(INCLUDES) $(CPPFLAGS) $(TSAN)
TEST_NEEDS += build/tsan/cartbench

build/tsan/cartbench: build/tsan/sim/tb_main.o build/tsan/libbench.a
	@$(CC) $(TSAN) $(LDFLAGS) -o $@ $^ $(LIBS)

build/tsan/libbench.a: $(SOURCES:%.c=build/tsan/%.o)
