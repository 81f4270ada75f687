import { d as scf, f as rcomcca, j as Convergence, p as occa } from "./index-Cewt9KmV.cjs";
export { type Convergence, occa, rcomcca, scf };