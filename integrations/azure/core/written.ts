import type { Resource } from "polyhost/hosting";
import { AzureProvisioningResource, type AzureResourceInfrastructure } from "./infrastructure.js";

/** A template that a function writes. */
export class WrittenResource extends AzureProvisioningResource {
  constructor(
    { builder }: Pick<Resource, "builder">,
    name: string,
    readonly type: string,
    protected readonly describe: (infrastructure: AzureResourceInfrastructure) => void,
  ) {
    super(builder, name);
  }
}
