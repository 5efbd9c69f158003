package sdk.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The fields of a DTO or of a method's options. */
public final class AtsDataCodec extends AtsCodec {
  private record Field(AtsCodec codec, boolean takesNull, Object initial) {}

  /** Collects the fields as generated code declares them. */
  public static final class Fields {
    private final Map<String, Field> byKey = new LinkedHashMap<>();

    private Fields() {}

    public void add(String key, AtsCodec codec) {
      byKey.put(key, new Field(codec, false, null));
    }

    /** A field for which null is a value, and not the same as leaving it unset. */
    public void addNullable(String key, AtsCodec codec) {
      byKey.put(key, new Field(codec, true, null));
    }

    public void addPrimitive(String key, AtsCodec codec, Object initial) {
      byKey.put(key, new Field(codec, false, initial));
    }
  }

  private final Supplier<AtsData> create;
  private final Consumer<Fields> declare;
  private volatile Map<String, Field> fields;

  /** The fields are declared at first use, since types may refer to each other. */
  public AtsDataCodec(Supplier<AtsData> create, Consumer<Fields> declare) {
    super(null, null);
    this.create = create;
    this.declare = declare;
  }

  private Map<String, Field> fields() {
    if (fields == null) {
      var declared = new Fields();
      declare.accept(declared);
      fields = declared.byKey;
    }
    return fields;
  }

  AtsCodec codecOf(String key) {
    return fields().get(key).codec;
  }

  boolean has(String key) {
    return fields().containsKey(key);
  }

  boolean takesNull(String key) {
    return fields().get(key).takesNull;
  }

  void setDefaults(Map<String, Object> values) {
    for (var field : fields().entrySet()) {
      if (field.getValue().initial != null) {
        values.put(field.getKey(), field.getValue().initial);
      }
    }
  }

  public <T> T fromMap(Map<String, ?> map) {
    for (String key : map.keySet()) {
      if (!fields().containsKey(key)) {
        String known = String.join(", ", fields().keySet());
        throw new IllegalArgumentException("'" + key + "' is not one of the fields " + known + ".");
      }
    }
    return cast(decode(map));
  }

  /** An object of this type, with those of another's fields that this type has too. */
  public <T> T copyOf(AtsData other) {
    AtsData data = create.get();
    data.values.putAll(other.values);
    data.values.keySet().retainAll(fields().keySet());
    return cast(data);
  }

  @Override
  Object encode(Object value) {
    if (value == null) {
      return null;
    }
    var wire = new LinkedHashMap<String, Object>();
    // The object may be of a type that extends this one.
    AtsData data = (AtsData) value;
    data.values.forEach((key, item) -> wire.put(key, data.codec.codecOf(key).encode(item)));
    return CollectionCodecs.escape(wire);
  }

  /** A field that only a newer library has is passed over. */
  @Override
  Object decode(Object wire) {
    if (!(Marked.unwrap(wire) instanceof Map<?, ?> entries)) {
      return wire;
    }
    AtsData data = create.get();
    for (String key : fields().keySet()) {
      if (entries.containsKey(key)) {
        data.writeField(key, codecOf(key).decode(entries.get(key)));
      }
    }
    return data;
  }
}
