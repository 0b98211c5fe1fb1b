package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random changes to a certificate, from the last bit of one number to the loss of a cell. */
final class CertificateEdits {
  private static final List<String> NUMBERS =
      List.of(
          "from", "to", "low", "high", "E", "A", "deltaE", "deltaA", "W", "Z", "S", "X", "v", "at",
          "level", "values", "decay", "radius", "nominal", "min", "max", "bound");
  private static final List<String> WHOLE_NUMBERS =
      List.of(
          "moves",
          "exponents",
          "parameter",
          "parameters",
          "power",
          "group",
          "states",
          "links",
          "rows",
          "columns");
  private static final List<String> LISTS =
      List.of(
          "pieces",
          "groups",
          "cells",
          "corners",
          "slacks",
          "cones",
          "uncertain",
          "deltaA",
          "W",
          "Z",
          "A");

  /** Where a value stands: under a key of an object, or at an index of a list. */
  private record Place(JsonNode parent, String key, int index) {
    JsonNode get() {
      return parent.isObject() ? parent.get(key) : parent.get(index);
    }

    void set(JsonNode value) {
      if (parent instanceof ObjectNode object) {
        object.set(key, value);
      } else {
        ((ArrayNode) parent).set(index, value);
      }
    }

    void scale(double factor) {
      set(DoubleNode.valueOf(get().asDouble() * factor));
    }
  }

  private final ObjectNode file;
  private final Random random;

  private CertificateEdits(ObjectNode file, Random random) {
    this.file = file;
    this.random = random;
  }

  /** A copy with one change, or now and then with two. */
  static ObjectNode edited(ObjectNode original, Random random) {
    CertificateEdits edits = new CertificateEdits(original.deepCopy(), random);
    for (int left = random.nextInt(5) == 0 ? 2 : 1; left > 0; ) {
      left -= edits.tryOne() ? 1 : 0;
    }
    return edits.file;
  }

  /** False if the file has nothing of the kind that was drawn. */
  private boolean tryOne() {
    return switch (random.nextInt(16)) {
      case 0, 1, 2, 3 -> scaleNumber();
      case 4, 5, 6 -> scaleSymmetric();
      case 7, 8, 9 -> stretch();
      case 10, 11 -> widenRange();
      case 12 -> changeList();
      case 13 -> changeWholeNumber();
      case 14 ->
          change(
              places("varying", "absolute"),
              flag -> flag.set(BooleanNode.valueOf(!flag.get().asBoolean())));
      default -> changeClaim();
    };
  }

  /** Mostly near 1, by anything from a bit to a half, and else tiny, huge, 0 or −1. */
  private double factor() {
    return switch (random.nextInt(10)) {
      case 0 -> random.nextInt(2) - 1;
      case 1 -> StrictMath.pow(10, 40 * random.nextDouble() - 20);
      case 2 -> StrictMath.pow(10, 2 * random.nextDouble() - 1);
      default ->
          1
              + (random.nextBoolean() ? 0.5 : -0.5)
                  * StrictMath.pow(10, -16 * StrictMath.pow(random.nextDouble(), 3));
    };
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private boolean change(List<Place> places, Consumer<Place> change) {
    if (!places.isEmpty()) {
      change.accept(any(places));
    }
    return !places.isEmpty();
  }

  private List<Place> places(String... keys) {
    return Stream.of(keys)
        .flatMap(key -> file.findParents(key).stream().map(parent -> new Place(parent, key, 0)))
        .toList();
  }

  /** The numbers in a value, which of a sparse matrix are its entries. */
  private static Stream<Place> numbers(Place place) {
    JsonNode value = place.get();
    if (value.isArray()) {
      return IntStream.range(0, value.size())
          .boxed()
          .flatMap(k -> numbers(new Place(value, "", k)));
    }
    return value.has("values")
        ? numbers(new Place(value, "values", 0))
        : Stream.of(place).filter(own -> value.isNumber());
  }

  private List<Place> numbers(String... keys) {
    return places(keys).stream().flatMap(CertificateEdits::numbers).toList();
  }

  private boolean scaleNumber() {
    double factor = factor();
    return change(
        numbers(any(NUMBERS)),
        place ->
            place.set(
                DoubleNode.valueOf(
                    place.get().asDouble() == 0 ? factor - 1 : place.get().asDouble() * factor)));
  }

  /** A whole matrix, or an entry with its mirror image. */
  private boolean scaleSymmetric() {
    List<Place> matrices = new ArrayList<>(places("S", "X"));
    for (Place list : places("W", "Z")) {
      IntStream.range(0, list.get().size())
          .forEach(k -> matrices.add(new Place(list.get(), "", k)));
    }
    double factor = factor();
    return change(
        matrices,
        matrix -> {
          int i = random.nextInt(matrix.get().size());
          int j = random.nextInt(matrix.get().size());
          (random.nextInt(3) == 0
                  ? numbers(matrix)
                  : IntStream.of(i, j)
                      .distinct()
                      .mapToObj(row -> new Place(matrix.get().get(row), "", i + j - row)))
              .forEach(entry -> entry.scale(factor));
        });
  }

  /** Moves one end wherever it stands, so that the cells still adjoin and cover. */
  private boolean stretch() {
    List<Place> ends = numbers("from", "to", "at", "low", "high");
    List<Place> last = numbers("to", "at");
    double factor = factor();
    return change(
        random.nextBoolean() && !last.isEmpty() ? last.subList(last.size() - 1, last.size()) : ends,
        chosen -> {
          double end = chosen.get().asDouble();
          ends.stream()
              .filter(other -> other.get().asDouble() == end)
              .forEach(other -> other.scale(factor));
        });
  }

  /** Scales a parameter's range, and mostly its cells with it and a little more. */
  private boolean widenRange() {
    JsonNode parameters = file.path("uncertain");
    if (parameters.isEmpty()) {
      return false;
    }
    int k = random.nextInt(parameters.size());
    double factor = Math.abs(factor());
    ObjectNode parameter = (ObjectNode) parameters.get(k);
    double nominal = parameter.path("nominal").asDouble();
    Stream.of("min", "max")
        .forEach(
            key ->
                parameter.put(key, nominal + factor * (parameter.path(key).asDouble() - nominal)));
    if (random.nextInt(4) > 0) {
      places("low", "high").stream()
          .filter(ends -> ends.get().has(k + 1))
          .forEach(ends -> new Place(ends.get(), "", k + 1).scale(factor * (1 + 1e-12)));
    }
    return true;
  }

  /** Drops an item, repeats one, or swaps two. */
  private boolean changeList() {
    return change(
        places(any(LISTS)).stream().filter(list -> list.get().has(0)).toList(),
        place -> {
          ArrayNode list = (ArrayNode) place.get();
          int i = random.nextInt(list.size());
          int j = random.nextInt(list.size());
          switch (random.nextInt(3)) {
            case 0 -> list.remove(i);
            case 1 -> list.insert(j, list.get(i).<JsonNode>deepCopy());
            default -> list.set(j, list.set(i, list.get(j)));
          }
        });
  }

  private boolean changeWholeNumber() {
    return change(
        numbers(any(WHOLE_NUMBERS)),
        place -> place.set(IntNode.valueOf(place.get().asInt() + (random.nextBoolean() ? 1 : -1))));
  }

  /** Another kind of time, a decay rate, or a field less. */
  private boolean changeClaim() {
    switch (random.nextInt(4)) {
      case 0 -> file.put("dt", 1).put("radius", 1);
      case 1 -> file.remove(List.of("dt", "radius"));
      case 2 -> file.put("decay", Math.abs(factor() - 1));
      default ->
          file.remove(any(List.of("cones", "links", "deltaA", "deltaE", "decay", "absolute")));
    }
    return true;
  }
}
