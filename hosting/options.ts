// The library's functions take their optional parameters by position, because the wire does and the scanner refuses
// overloads. Authors get a second signature with an options object: `withHttpEndpoint(mail, { targetPort: 8025 })`.

import { ArgumentError } from "../protocol/ats.js";
import * as library from "./library.js";

const HTTP_ENDPOINT = ["port", "targetPort", "name", "env", "isProxied"] as const;
const ENDPOINT = ["port", "targetPort", "scheme", "name", "env", "isProxied", "isExternal", "protocol"] as const;
const HTTP_CHECK = ["path", "statusCode", "endpointName"] as const;
const ENDPOINT_CALLBACK = ["name", "createIfNotExists"] as const;
const FILE = ["contents", "sourcePath", "owner", "group", "mode", "continueOnError"] as const;

export const withEndpoint = overload(library.withEndpoint, 1, ENDPOINT);
export const withHttpEndpoint = overload(library.withHttpEndpoint, 1, HTTP_ENDPOINT);
export const withHttpsEndpoint = overload(library.withHttpsEndpoint, 1, HTTP_ENDPOINT);
export const withHttpEndpointCallback = overload(library.withHttpEndpointCallback, 2, ENDPOINT_CALLBACK);
export const withHttpsEndpointCallback = overload(library.withHttpsEndpointCallback, 2, ENDPOINT_CALLBACK);
export const withMcpServer = overload(library.withMcpServer, 1, ["path", "endpointName"]);

export const withHttpHealthCheck = overload(library.withHttpHealthCheck, 1, HTTP_CHECK);
export const withExternalServiceHttpHealthCheck = overload(library.withExternalServiceHttpHealthCheck, 1, HTTP_CHECK);
export const withHttpProbe = overload(library.withHttpProbe, 2, [
  "path",
  "initialDelaySeconds",
  "periodSeconds",
  "timeoutSeconds",
  "failureThreshold",
  "successThreshold",
  "endpointName",
]);
export const withRestartPolicy = overload(library.withRestartPolicy, 2, ["maxRestarts", "initialDelay", "maxDelay"]);
export const withHiddenOnCompletion = overload(library.withHiddenOnCompletion, 1, ["exitCode", "exitCodes"]);
export const publishResourceUpdate = overload(library.publishResourceUpdate, 2, ["state", "stateStyle"]);

export const withReference = overload(library.withReference, 2, ["connectionName", "optional", "name"]);
export const addParameter = overload(library.addParameter, 2, ["value", "publishValueAsDefault", "secret"]);
export const addParameterWithGeneratedValue = overload(library.addParameterWithGeneratedValue, 3, [
  "secret",
  "persist",
]);

export const withVolume = overload(library.withVolume, 2, ["name", "isReadOnly"]);
export const addDockerfile = overload(library.addDockerfile, 3, ["dockerfilePath", "stage"]);
export const withDockerfile = overload(library.withDockerfile, 2, ["dockerfilePath", "stage"]);
export const withDockerfileBaseImage = overload(library.withDockerfileBaseImage, 1, ["buildImage", "runtimeImage"]);
export const createFile = overload(library.createFile, 2, FILE);
export const createCertificateFile = overload(library.createCertificateFile, 2, FILE);
export const createDirectory = overload(library.createDirectory, 3, ["owner", "group", "mode"]);
export const withContainerCertificatePaths = overload(library.withContainerCertificatePaths, 1, [
  "customCertificatesDestination",
  "defaultCertificateBundlePaths",
  "defaultCertificateDirectoryPaths",
]);

export const addStep = overload(library.addStep, 3, ["dependsOn", "requiredBy"]);
export const withPipelineStepFactory = overload(library.withPipelineStepFactory, 3, [
  "dependsOn",
  "requiredBy",
  "tags",
  "description",
]);

/**
 * Has a function also take its optional parameters as one object.
 * @param required How many parameters come before them.
 * @param names The optional parameters' names, in order.
 */
function overload<F extends AnyFunction, const Names extends readonly string[]>(
  positional: F,
  required: RequiredOf<Parameters<F>>["length"],
  names: Names,
): WithOptions<F, Names> & F {
  const call = positional as unknown as (...args: unknown[]) => unknown;
  const overloaded = (...args: unknown[]): unknown => {
    const options = args[required];
    if (!isPlainObject(options)) return call(...args);
    // An integration that is loaded from its source has not been type-checked.
    const unknown = Object.keys(options).find((key) => !names.includes(key));
    if (unknown !== undefined)
      throw new ArgumentError("options", `There is no option '${unknown}'. The options are: ${names.join(", ")}.`);
    return call(...args.slice(0, required), ...names.map((name) => options[name]));
  };
  return overloaded as unknown as WithOptions<F, Names> & F;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

type AnyFunction = (...args: never[]) => unknown;

/** The signature with an options object. A function that returns its first argument keeps that argument's type. */
export type WithOptions<F extends AnyFunction, Names> =
  RequiredOf<Parameters<F>> extends [infer First, ...infer Rest]
    ? <T extends First>(
        target: T,
        ...rest: [...Rest, options: Named<Names, OptionalOf<Parameters<F>>>]
      ) => ReturnType<F> extends First ? T : ReturnType<F> extends Promise<First> ? Promise<T> : ReturnType<F>
    : never;

type RequiredOf<List> = List extends [infer First, ...infer Rest] ? [First, ...RequiredOf<Rest>] : [];
type OptionalOf<List> = List extends [unknown, ...infer Rest] ? OptionalOf<Rest> : List;
type Named<Names, Types> = {
  [I in keyof Names & keyof Types & `${number}` as Names[I] & string]?: Types[I];
};
