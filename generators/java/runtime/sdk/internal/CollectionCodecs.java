package sdk.internal;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sdk.LiveDict;
import sdk.LiveList;

/** The codecs of collections. All but the live ones are copied. */
final class CollectionCodecs {
  /** An object with one of these keys has to be escaped. */
  private static final List<String> MARKS = List.of("$handle", "$expr", "$as", "$data", "$error");

  private CollectionCodecs() {}

  static AtsCodec list(AtsCodec element) {
    return new AtsCodec(
        value -> mapItems(value, element::encode), wire -> mapItems(wire, element::decode));
  }

  static AtsCodec array(Class<?> elementType, AtsCodec element) {
    return new AtsCodec(
        value -> mapItems(value, element::encode),
        wire -> toArray(elementType, mapItems(wire, element::decode)));
  }

  static AtsCodec map(AtsCodec item) {
    return new AtsCodec(
        value -> escape(mapValues((Map<?, ?>) value, item::encode)),
        wire -> mapValues((Map<?, ?>) wire, item::decode));
  }

  static AtsCodec set(AtsCodec element) {
    return new AtsCodec(
        value -> mapItems(value, element::encode),
        wire -> new LinkedHashSet<>(mapItems(wire, element::decode)));
  }

  static AtsCodec pairs(AtsCodec key, AtsCodec item) {
    return new AtsCodec(
        value -> {
          var pairs = new ArrayList<Object>();
          ((Map<?, ?>) value)
              .forEach((k, v) -> pairs.add(Arrays.asList(key.encode(k), item.encode(v))));
          return pairs;
        },
        wire -> {
          var entries = new LinkedHashMap<Object, Object>();
          if (wire instanceof Map<?, ?> byText) {
            byText.forEach((k, v) -> entries.put(key.decode(k), item.decode(v)));
            return entries;
          }
          for (List<?> pair : AtsCodec.<List<List<?>>>cast(wire)) {
            entries.put(key.decode(pair.get(0)), item.decode(pair.get(1)));
          }
          return entries;
        });
  }

  static AtsCodec tuple(Function<Object[], AtsTuple> create, AtsCodec[] elements) {
    return new AtsCodec(
        value -> {
          List<?> items = ((AtsTuple) value).toList();
          Object[] wire = new Object[elements.length];
          Arrays.setAll(wire, at -> elements[at].encode(items.get(at)));
          return Arrays.asList(wire);
        },
        wire -> {
          List<?> items = (List<?>) wire;
          Object[] values = new Object[elements.length];
          Arrays.setAll(
              values, at -> at < items.size() ? elements[at].decode(items.get(at)) : null);
          return create.apply(values);
        });
  }

  static AtsCodec liveList(AtsCodec element) {
    return new AtsCodec(
        value -> {
          List<?> items = ((LiveList<?>) value).asList();
          return items instanceof RemoteList<?> it ? it.reference : list(element).encode(items);
        },
        wire ->
            new LiveList<>(
                wire instanceof ReceivedHandle handle
                    ? new RemoteList<>(handle.reference(), element)
                    : mapItems(wire, element::decode)));
  }

  static AtsCodec liveDict(AtsCodec key, AtsCodec item) {
    return new AtsCodec(
        value -> {
          Map<?, ?> entries = ((LiveDict<?, ?>) value).asMap();
          return entries instanceof RemoteMap<?, ?> it ? it.reference : map(item).encode(entries);
        },
        wire ->
            wire instanceof ReceivedHandle handle
                ? new LiveDict<>(new RemoteMap<>(handle.reference(), key, item))
                : new LiveDict<>(mapValues((Map<?, ?>) wire, item::decode)));
  }

  static Object escape(Map<String, Object> data) {
    for (String mark : MARKS) {
      if (data.containsKey(mark)) {
        return Map.of("$data", data);
      }
    }
    return data;
  }

  static Map<String, Object> mapValues(Map<?, ?> entries, UnaryOperator<Object> convert) {
    var converted = new LinkedHashMap<String, Object>();
    entries.forEach((key, value) -> converted.put(keyText(key), convert.apply(value)));
    return converted;
  }

  private static String keyText(Object key) {
    return key instanceof AtsEnum member ? member.getValue() : String.valueOf(key);
  }

  /** Takes a collection or an array of any kind. */
  static List<Object> mapItems(Object items, UnaryOperator<Object> convert) {
    var converted = new ArrayList<Object>();
    if (items instanceof Collection<?> collection) {
      collection.forEach(item -> converted.add(convert.apply(item)));
    } else {
      for (int index = 0; index < Array.getLength(items); index++) {
        converted.add(convert.apply(Array.get(items, index)));
      }
    }
    return converted;
  }

  private static Object toArray(Class<?> elementType, List<Object> items) {
    Object array = Array.newInstance(elementType, items.size());
    for (int index = 0; index < items.size(); index++) {
      Array.set(array, index, items.get(index));
    }
    return array;
  }
}
