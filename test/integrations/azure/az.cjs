// Stands in for the Azure CLI. It takes only the commands and options that the real one documents, and refuses what
// Azure would: no sign-in, a group that is not there, parameters that a template lacks or needs.
// Its state is the JSON file in AZ_STATE, and it appends each call to the file beside that.

const fs = require("node:fs");

const file = process.env.AZ_STATE;
const state = JSON.parse(fs.readFileSync(file, "utf8"));
const args = process.argv.slice(2);
const command = args.filter((arg) => !arg.startsWith("-")).join(" ");
const options = Object.fromEntries(
  args.flatMap((arg) => (arg.startsWith("--") ? [/^--([^=]+)=?([^]*)/.exec(arg).slice(1)] : [])),
);
const call = { command, options };

function fail(message) {
  console.error(`ERROR: ${message}`);
  process.exit(1);
}

function setGroups(groups) {
  fs.writeFileSync(`${file}.new`, JSON.stringify({ ...state, groups }));
  fs.renameSync(`${file}.new`, file);
}

function deploy() {
  const group = options["resource-group"];
  if (group !== undefined && !state.groups.includes(group))
    fail(`(ResourceGroupNotFound) '${group}' could not be found.`);
  if (!/^[\w().-]{1,64}$/.test(options.name)) fail("(InvalidDeployment) The name is not valid.");
  if (!options["template-file"].endsWith(".bicep")) fail("Failed to parse the template as JSON.");
  const template = (call.template = fs.readFileSync(options["template-file"], "utf8"));
  const { parameters } = JSON.parse(fs.readFileSync(options.parameters.replace(/^@/, ""), "utf8"));
  call.parameters = Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  const declared = [...template.matchAll(/^param (\w+) \S+( =)?/gm)];
  for (const name of Object.keys(parameters))
    if (!declared.some((one) => one[1] === name)) fail(`(InvalidTemplate) No parameter ${name}.`);
  for (const [, name, preset] of declared)
    if (!preset && !(name in parameters)) fail(`Missing input parameters: ${name}`);
  if (state.failing === options.name) fail("(QuotaExceeded) The subscription has no room.");

  const valueOf = (name) =>
    state.outputs?.[`${options.name}.${name}`] ??
    (name === "id" ? `/subscriptions/${options.subscription}/${options.name}` : `${options.name}.${name}`);
  // Resource Manager gives names back in camel case.
  const keyOf = (name) => name.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase());
  const outputs = [...template.matchAll(/^output (\w+)/gm)].map(([, name]) => [
    keyOf(name),
    { type: "String", value: valueOf(name) },
  ]);
  return { properties: { outputs: outputs.length > 0 ? Object.fromEntries(outputs) : null } };
}

function earlierCalls() {
  const lines = fs.readFileSync(`${file}.calls`, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** Those that have been deployed. It knows only names that end in a parameter. */
function listSites() {
  return earlierCalls().flatMap(({ template = "", parameters, options: given }) => {
    const [, start, parameter] = /\/sites@[^']+' = \{\n {2}name: '([\w-]+)\$\{(\w+)\}'/.exec(template) ?? [];
    return start && given["resource-group"] === options["resource-group"]
      ? [{ name: start + parameters[parameter] }]
      : [];
  });
}

function getCredentials() {
  const group = options["resource-group"];
  if (!state.groups.includes(group)) fail(`(ResourceGroupNotFound) Resource group '${group}' could not be found.`);
  const isIt = ({ template, options: given }) =>
    template?.includes("/managedClusters@") &&
    given["resource-group"] === group &&
    `${given.name}.name` === options.name;
  if (!earlierCalls().some(isIt)) fail(`(ResourceNotFound) The cluster '${options.name}' was not found.`);
  fs.writeFileSync(options.file, state.kubeconfig);
  call.fileMode = fs.statSync(options.file).mode & 0o777;
}

const DEPLOYMENT = ["name", "template-file", "parameters"];
/** For each: the options that it needs, those that it also takes, and what it does. */
const COMMANDS = {
  "account get-access-token": [
    [],
    [],
    () => ({ subscription: options.subscription ?? "sub-1", accessToken: "arm-token" }),
  ],
  "ad signed-in-user show": [[], [], () => ({ id: "user-1" })],
  "group exists": [["name"], [], () => state.groups.includes(options.name)],
  "group create": [
    ["name", "location"],
    [],
    () => (setGroups([...state.groups, options.name]), { name: options.name }),
  ],
  "group delete": [["name", "yes"], [], () => setGroups(state.groups.filter((name) => name !== options.name))],
  "deployment group create": [[...DEPLOYMENT, "resource-group"], [], deploy],
  "deployment sub create": [[...DEPLOYMENT, "location"], [], deploy],
  "deployment tenant create": [[...DEPLOYMENT, "location"], [], deploy],
  // Without --file, the real one would change the user's own kubeconfig.
  "aks get-credentials": [["name", "resource-group", "file"], [], getCredentials],
  "webapp list": [["resource-group"], [], listSites],
  "acr login": [["name", "expose-token"], [], () => ({ accessToken: "acr-token" })],
};

const [needed, taken, act] = COMMANDS[command] ?? fail(`'${command}' is misspelled or not recognized by the system.`);
const known = [...needed, ...taken, "subscription", "query", "output", "only-show-errors"];
for (const name of Object.keys(options)) if (!known.includes(name)) fail(`unrecognized arguments: --${name}`);
for (const name of needed) if (!(name in options)) fail(`the following arguments are required: --${name}`);
if (!state.isSignedIn) fail("Please run 'az login' to setup account.");

const select = (value, [key, ...rest]) =>
  key === undefined ? value : key === "[]" ? value.map((item) => select(item, rest)) : select(value[key], rest);
const answer = select(act(), options.query?.split(".") ?? []);
fs.appendFileSync(`${file}.calls`, `${JSON.stringify(call)}\n`);
if (answer !== undefined && answer !== null) console.log(JSON.stringify(answer, null, 2));
