// Keeps `this` for a function that leaves its object, as a DTO's field or a property's value does.

type Method = (...args: unknown[]) => unknown;

/** One bound function for each object and method, so that a method has one handle however often it is sent. */
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

export function boundTo(owner: object, member: unknown): unknown {
  if (typeof member !== "function" || !mayUseThis(member as Method)) return member;
  const method = member as Method;
  const methods = boundMethods.get(owner) ?? new WeakMap<Method, Method>();
  const bound = methods.get(method) ?? method.bind(owner);
  boundMethods.set(owner, methods.set(method, bound));
  return bound;
}

/** Any other function stays as it is, so that the library knows it again when a client passes it back. */
function mayUseThis(method: Method): boolean {
  const source = Function.prototype.toString.call(method);
  return /\b(this|super)\b/.test(source) || (source.includes("[native code]") && !method.name.startsWith("bound "));
}
