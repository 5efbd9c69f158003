// The codec of each kind of value. Code outside this folder converts values through this file.

import { bytes } from "./bytes.js";
import { callbackCodec } from "./callbacks.js";
import { array, dict, list, map, record, set, tuple } from "./collections.js";
import { useCodecs } from "./convert.js";
import { dto } from "./dtos.js";
import { errorCodec } from "./errors.js";
import { handle } from "./handles.js";
import { SCALARS } from "./scalars.js";
import { stream } from "./streams.js";
import { nullable, union } from "./unions.js";
import { any } from "./unknown.js";

export { encodeDictionary, entriesAsText } from "./collections.js";
export { codecOf, decode, encode, ENVELOPE_DEPTH } from "./convert.js";

useCodecs({
  ...SCALARS,
  any,
  array,
  bytes,
  callback: callbackCodec,
  dict,
  dto,
  error: errorCodec,
  handle,
  list,
  map,
  nullable,
  record,
  set,
  stream,
  tuple,
  union,
});
