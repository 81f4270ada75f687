import { S as RedisExecutorOptions, x as RedisExecutor } from "./index-Bi9M2lRY.cjs";
export { RedisExecutor, type RedisExecutorOptions };