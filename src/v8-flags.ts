/**
 * By default V8 optimises much of HiGHS as soon as it runs, which takes a core for seconds and doubles the cost of a
 * small design. With this it optimises only what a design really leans on.
 */
export const SPARING_WASM_COMPILER = '--wasm-tiering-budget=100000000';
