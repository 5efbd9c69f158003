// Polyhost.Hosting.Miniblue

export { addAksCluster, MiniblueAksClusterResource, withKubeconfig } from "./cluster.js";
export * from "./emulator.js";
