export { RedisExecutor, type RedisExecutorOptions } from '@ortholearn/node';
