export { RedisExecutor, type RedisExecutorOptions } from '@ortholearn/model-selection';
