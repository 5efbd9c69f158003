import {
  ContainerResource,
  resourcesOf,
  setHostPort,
  withCompanion,
  withEnvironmentCallback,
  withHttpEndpoint,
  type DistributedApplicationBuilder,
  type WithHostPort,
} from "polyhost/hosting";
import { KafkaServerResource } from "./server.js";

/**
 * Kafka UI.
 * @ats
 * @atsId Aspire.Hosting.KafkaUIContainerResource
 */
export class KafkaUIContainerResource extends ContainerResource {}

function addUI(builder: DistributedApplicationBuilder, name: string): KafkaUIContainerResource {
  const ui = builder.add(new KafkaUIContainerResource(builder, name, "docker.io/kafbat/kafka-ui:v1.5.0"));
  return withEnvironmentCallback(withHttpEndpoint(ui, { targetPort: 8080 }), async ({ environment }) => {
    for (const [index, kafka] of resourcesOf(builder, KafkaServerResource).entries()) {
      environment.set(`KAFKA_CLUSTERS_${index}_NAME`, kafka.name);
      environment.set(`KAFKA_CLUSTERS_${index}_BOOTSTRAPSERVERS`, kafka.connectionStringExpression);
    }
  });
}

/**
 * Adds Kafka UI to the app, unless it has it. It knows all the app's brokers.
 * @ats @atsTarget builder
 */
export function withKafkaUI<T extends KafkaServerResource>(
  resource: T,
  configureContainer?: (container: KafkaUIContainerResource) => Promise<void>,
  containerName = "kafka-ui",
): Promise<T> {
  return withCompanion(resource, {
    kind: KafkaUIContainerResource,
    add: () => addUI(resource.builder, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder */
export const withHostPort: WithHostPort<KafkaUIContainerResource> = (page, port) => setHostPort(page, "http", port);
