import { i as RedisExecutorOptions, r as RedisExecutor } from "./index-BnLAgHBs.cjs";
export { RedisExecutor, type RedisExecutorOptions };