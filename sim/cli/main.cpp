#include "sim/cli/program.hpp"

int main(int argc, char** argv) { return understudy::cli::run_program({argv, argv + argc}); }
