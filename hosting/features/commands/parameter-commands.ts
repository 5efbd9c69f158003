// The commands that change a parameter's value while the app runs.

import { InputType, type InteractionInput } from "../../core/interactor.js";
import type { Resource } from "../../core/resource.js";
import { spellingsOf } from "../../core/settings/configuration.js";
import { isTrue } from "../interaction/inputs.js";
import { inputFor, saveInputFor } from "../parameters/asking.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { parameterOf } from "../parameters/value.js";
import { ResourceCommandState, type Command } from "./command.js";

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
