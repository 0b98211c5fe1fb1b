package io.ximax.model.document;

import io.ximax.model.InputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A node of a YAML or JSON document. Scalars stay text until the schema asks for a type, so a name
 * such as {@code N} or {@code on} is never taken for a boolean.
 */
public sealed interface Node {
  Place place();

  /** A single value. A value that was left out is the empty text. */
  record Scalar(String value, Place place) implements Node {}

  /** A list. */
  record Sequence(List<Node> items, Place place) implements Node {}

  /** Keys and values in the order of the file, with no key twice. */
  record Mapping(List<Entry> entries, Place place) implements Node {
    /** The value of a schema key in any letter case, before the schema itself is known. */
    public Optional<Node> find(String key) {
      return entries.stream()
          .filter(e -> e.key().equalsIgnoreCase(key))
          .map(Entry::value)
          .findFirst();
    }

    /** This mapping with a schema key, in any letter case, set to a value. */
    public Mapping with(String key, Node value) {
      List<Entry> changed = new ArrayList<>(entries);
      changed.replaceAll(e -> e.key().equalsIgnoreCase(key) ? new Entry(key, e.place(), value) : e);
      if (find(key).isEmpty()) {
        changed.add(new Entry(key, value.place(), value));
      }
      return new Mapping(changed, place);
    }

    public Mapping without(String key) {
      return new Mapping(
          entries.stream().filter(e -> !e.key().equalsIgnoreCase(key)).toList(), place);
    }
  }

  /** One key of a mapping. */
  record Entry(String key, Place place, Node value) {}

  default InputException error(String message) {
    return place().error(message);
  }

  default boolean isBlank() {
    return this instanceof Scalar scalar && scalar.value().isBlank();
  }

  default String text(String what) {
    if (this instanceof Scalar scalar) {
      return scalar.value().strip();
    }
    throw error(what + " must be a single value, but is " + describe());
  }

  /** The items of a list. Anything else stands for a list of one. */
  default List<Node> asList() {
    return this instanceof Sequence sequence ? sequence.items() : List.of(this);
  }

  default Mapping asMapping(String what) {
    if (this instanceof Mapping mapping) {
      return mapping;
    }
    throw error(what + " must be made of 'key: value' pairs, but is " + describe());
  }

  default double number(String what) {
    double value = Numbers.parse(text(what));
    if (!Double.isFinite(value)) {
      throw error(what + " must be a finite number such as 0.25 or 1e6, but is " + describe());
    }
    return value;
  }

  default long wholeNumber(String what, long least, long greatest) {
    number(what);
    BigDecimal value = new BigDecimal(Numbers.normalize(text(what))).stripTrailingZeros();
    if (value.scale() > 0
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(greatest)) > 0) {
      throw error(
          what
              + " must be a whole number from "
              + least
              + " to "
              + greatest
              + ", but is "
              + describe());
    }
    return value.longValue();
  }

  default boolean flag(String what) {
    return switch (text(what).toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error(what + " must be true or false, but is " + describe());
    };
  }

  /** The one of the choices that this names, in any letter case. */
  default String choice(String what, Collection<String> choices) {
    String text = text(what);
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw error(Names.unknown(what, text, choices));
  }

  private String describe() {
    if (this instanceof Scalar scalar) {
      return isBlank() ? "empty" : Names.quote(scalar.value());
    }
    return this instanceof Sequence ? "a list" : "a set of 'key: value' pairs";
  }
}
