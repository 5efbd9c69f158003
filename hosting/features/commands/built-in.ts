// The commands that every process, container and parameter has.

import { InputType, type InteractionInput } from "../../core/interactor.js";
import type { Runner } from "../../core/live.js";
import type { Resource } from "../../core/resource.js";
import { spellingsOf } from "../../core/settings/configuration.js";
import { isFinal } from "../../core/status.js";
import { unlessAborted } from "../../core/values.js";
import { Workload } from "../../core/workload.js";
import { isTrue } from "../interaction/inputs.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { inputFor, parameterOf, saveInputFor } from "../parameters/value.js";
import { enabledWhen, ResourceCommandState, type Command } from "./command.js";

export const OLDER_NAMES: ReadonlyMap<string, string> = new Map([
  ["resource-start", "start"],
  ["resource-stop", "stop"],
  ["resource-restart", "restart"],
  ["parameter-set", "set-parameter"],
  ["parameter-delete", "delete-parameter"],
]);

const isAtRest = (state: string) => state === "NotStarted" || isFinal({ state });

export function builtInCommandsOf(resource: Resource): Command[] {
  if (!(resource instanceof Workload)) return parameterCommandsOf(resource);

  function command(
    displayName: string,
    isEnabled: (state: string) => boolean,
    act: (runner: Runner) => unknown,
  ): Command {
    return {
      name: displayName.toLowerCase(),
      displayName,
      options: { updateState: enabledWhen(isEnabled) },
      async execute({ cancellationToken }) {
        await act(await unlessAborted(resource.builder.live.runner, cancellationToken));
        return { success: true };
      },
    };
  }

  const start = (runner: Runner) => runner.start(resource);
  const stop = (runner: Runner) => runner.stop(resource);
  return [
    command("Start", (state) => isAtRest(state) || state === "Waiting", start),
    command("Stop", (state) => !isAtRest(state) && state !== "Stopping", stop),
    command(
      "Restart",
      (state) => state === "Running",
      (runner) => stop(runner).then(() => start(runner)),
    ),
  ];
}

export function parameterCommandsOf(resource: Resource): Command[] {
  const parameter = parameterOf(resource);
  return parameter ? [setCommand(parameter), deleteCommand(parameter)] : [];
}

function setCommand(parameter: ParameterResource): Command {
  const { builder, source } = parameter;
  const input = inputFor(parameter);
  const valueInput = { ...input, name: "Value", required: true, value: parameter.value.find() ?? input.value };
  const save = saveInputFor(builder);
  return {
    name: "set-parameter",
    displayName: "Set value",
    options: { description: "Resources get it when they next start", arguments: [valueInput, save] },
    async execute({ arguments: inputs }) {
      const value = inputs.requiredValue(valueInput.name);
      if (isTrue(inputs.value(save.name))) await builder.userSecrets.set([[source.key, value]]);
      parameter.value.set(value);
      return { success: true };
    },
  };
}

function deleteCommand(parameter: ParameterResource): Command {
  const { builder, source } = parameter;
  const forget: InteractionInput = {
    name: "DeleteFromUserSecrets",
    label: "Delete the saved value too?",
    inputType: InputType.Boolean,
    value: "false",
    disabled: !builder.userSecrets.isAvailable,
  };
  const { Enabled, Hidden } = ResourceCommandState;
  return {
    name: "delete-parameter",
    displayName: "Delete value",
    options: {
      description: "It is asked for when it is next needed",
      arguments: [forget],
      updateState: async () => (parameter.value.find() === undefined ? Hidden : Enabled),
    },
    async execute({ arguments: inputs }) {
      if (isTrue(inputs.value(forget.name))) await builder.userSecrets.delete(...spellingsOf(source.key));
      parameter.value.delete();
      return { success: true };
    },
  };
}
