import { v as refit, y as runTask } from "./index-Bi9M2lRY.cjs";
import { f as solveView } from "./index-DrkN_LCV.cjs";
export { refit, runTask, solveView };