export const HOSTING_LIBRARY = "Aspire.Hosting";

/** The libraries that ship with polyhost, and their folders. */
export const BUNDLED: ReadonlyMap<string, string> = new Map([
  [HOSTING_LIBRARY, "hosting"],
  ["Aspire.Hosting.Azure", "integrations/azure/core"],
  ["Aspire.Hosting.Azure.AppContainers", "integrations/azure/app-containers"],
  ["Aspire.Hosting.Azure.AppService", "integrations/azure/app-service"],
  ["Aspire.Hosting.Azure.ApplicationInsights", "integrations/azure/application-insights"],
  ["Aspire.Hosting.Azure.ContainerRegistry", "integrations/azure/container-registry"],
  ["Aspire.Hosting.Azure.Kubernetes", "integrations/azure/kubernetes"],
  ["Aspire.Hosting.Azure.Network", "integrations/azure/network"],
  ["Aspire.Hosting.Azure.OperationalInsights", "integrations/azure/operational-insights"],
  ["Aspire.Hosting.Azure.Storage", "integrations/azure/storage"],
  ["Aspire.Hosting.Docker", "integrations/docker"],
  ["Aspire.Hosting.Garnet", "integrations/garnet"],
  ["Aspire.Hosting.Go", "integrations/go"],
  ["Aspire.Hosting.Java", "integrations/java"],
  ["Aspire.Hosting.JavaScript", "integrations/javascript"],
  ["Aspire.Hosting.Kafka", "integrations/kafka"],
  ["Aspire.Hosting.Keycloak", "integrations/keycloak"],
  ["Aspire.Hosting.Kubernetes", "integrations/kubernetes"],
  ["Aspire.Hosting.MongoDB", "integrations/mongodb"],
  ["Aspire.Hosting.MySql", "integrations/mysql"],
  ["Aspire.Hosting.Nats", "integrations/nats"],
  ["Aspire.Hosting.OpenAI", "integrations/openai"],
  ["Aspire.Hosting.PostgreSQL", "integrations/postgresql"],
  ["Aspire.Hosting.Python", "integrations/python"],
  ["Aspire.Hosting.Qdrant", "integrations/qdrant"],
  ["Aspire.Hosting.RabbitMQ", "integrations/rabbitmq"],
  ["Aspire.Hosting.Redis", "integrations/redis"],
  ["Aspire.Hosting.Rust", "integrations/rust"],
  ["Aspire.Hosting.Seq", "integrations/seq"],
  ["Aspire.Hosting.SqlServer", "integrations/sqlserver"],
  ["Aspire.Hosting.Testing", "cli/testing"],
  ["Aspire.Hosting.Valkey", "integrations/valkey"],
  ["Aspire.Hosting.Yarp", "integrations/yarp"],
  ["Polyhost.Hosting.ExternalContainers", "integrations/external-containers"],
  ["Polyhost.Hosting.LikeC4", "integrations/likec4"],
  ["Polyhost.Hosting.Miniblue", "integrations/miniblue"],
  ["Polyhost.Hosting.Ssh", "integrations/ssh"],
  ["Polyhost.Hosting.Topaz", "integrations/topaz"],
]);

/** What `add` also knows a bundled library by, such as `azure-storage`. */
export function shortNameOf(name: string): string {
  return name
    .replace(/^\w+\.\w+\./, "")
    .replaceAll(".", "-")
    .toLowerCase();
}
