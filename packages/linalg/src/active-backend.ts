export function withTensorBackend<T>(_hasTensors: boolean, work: () => T): T {
  return work();
}
