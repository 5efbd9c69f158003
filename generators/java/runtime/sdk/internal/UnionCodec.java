package sdk.internal;

import java.util.List;
import sdk.AnyUnion;

/** A union. Its members are marked in both directions. */
final class UnionCodec extends AtsCodec {
  private final List<Member> members;

  UnionCodec(List<Member> members) {
    super(null, null);
    this.members = members;
  }

  @Override
  Object encode(Object value) {
    for (Member member : members) {
      if (member.type().isInstance(value)) {
        Object wire = member.codec().encode(((AnyUnion) value).value());
        return wire == null ? null : new Marked(member.tag(), wire);
      }
    }
    return ANY.encode(value);
  }

  @Override
  Object decode(Object wire) {
    if (wire == null || wire instanceof AnyUnion) {
      return wire;
    }
    for (Member member : members) {
      if (wire instanceof Marked marked && marked.tag().equals(member.tag())) {
        return member.wrap().apply(member.codec().decode(marked.value()));
      }
    }
    return firstThatFits(wire);
  }

  /** An overload's result, or a field that a subclass narrows, comes as a value of another type. */
  private Object firstThatFits(Object wire) {
    String typeId = Marked.unwrap(wire) instanceof ReceivedHandle it ? it.typeId() : null;
    for (Member member : members) {
      if (member.tag().equals(typeId)) {
        return member.wrap().apply(member.codec().decode(wire));
      }
    }
    for (Member member : members) {
      try {
        return member.wrap().apply(member.codec().decode(wire));
      } catch (ClassCastException | IllegalArgumentException doesNotFit) {
        // The next member may.
      }
    }
    throw new IllegalArgumentException("The value is not any member of its union.");
  }
}
