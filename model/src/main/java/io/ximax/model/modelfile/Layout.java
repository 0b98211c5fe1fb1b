package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Derivatives;
import io.ximax.model.expression.Scope;
import io.ximax.model.system.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The subsystems of a model file, and where each row of the user's matrices goes among them. */
final class Layout {
  private static final Pattern REPEATED = Pattern.compile("(\\d+)\\s*[x×*]\\s*(\\d+)");

  private final Map<String, List<String>> subsystems = new LinkedHashMap<>();
  private final Map<String, Integer> declared = new LinkedHashMap<>();
  private final List<String> declaredNames = new ArrayList<>();
  private final Set<String> used = new HashSet<>();

  /** For each position in the user's matrices, the state's number in subsystem order. */
  private final Map<Integer, Integer> stateAt = new HashMap<>();

  private final boolean namesOnly;
  private final Partition partition;
  private final int[] order;

  /** The names that the file gives, by their positions in the user's matrices. */
  private final Map<Integer, String> given = new HashMap<>();

  private Layout(Fields fields, boolean namesOnly) {
    this.namesOnly = namesOnly;
    Node states = fields.optional("states");
    if (states != null) {
      declare(states);
    }
    Node node = fields.required("subsystems");
    for (Node.Entry entry : entries(node)) {
      add(entry);
    }
    if (subsystems.isEmpty()) {
      throw node.error("subsystems is empty; name at least one");
    }
    partition = new Partition(subsystems);
    order = new int[Math.max(stateAt.size(), declared.size())];
    for (int position = 0; position < order.length; position++) {
      Integer state = stateAt.get(position);
      if (state == null) {
        throw node.error(
            "state "
                + nameAt(position)
                + ", at position "
                + (position + 1)
                + ", is in no subsystem");
      }
      order[position] = state;
    }
  }

  /** Takes the states of each subsystem, and all of them in the order of the user's matrices. */
  Layout(Map<String, List<String>> own, List<String> byPosition, Place place) {
    namesOnly = true;
    own.forEach((name, states) -> checkSize("subsystem " + name, states, place));
    partition = new Partition(own);
    Map<String, Integer> numbers = numbers(partition.states());
    order =
        byPosition.stream().mapToInt(name -> Objects.requireNonNull(numbers.get(name))).toArray();
  }

  static Map<String, Integer> numbers(List<String> names) {
    Map<String, Integer> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, numbers.size()));
    return numbers;
  }

  List<String> namesByPosition() {
    return Arrays.stream(order).mapToObj(partition.states()::get).toList();
  }

  static Layout read(Fields fields, boolean namesOnly) {
    return new Layout(fields, namesOnly);
  }

  Partition partition() {
    return partition;
  }

  /** The number, in subsystem order, of the state at a position of the user's matrices. */
  int state(int position) {
    return order[position];
  }

  /** For each position in the user's matrices, the name that the file gives it, or an empty one. */
  List<String> givenNames() {
    return IntStream.range(0, order.length)
        .mapToObj(position -> given.getOrDefault(position, ""))
        .toList();
  }

  private void declare(Node states) {
    for (Node state : states.asList()) {
      String name = stateName(state);
      if (declared.put(name, declared.size()) != null) {
        throw state.error("state " + name + " is listed twice");
      }
      given.put(declaredNames.size(), name);
      declaredNames.add(name);
    }
  }

  /** Gives names to subsystems that are written as a list, or as "10 x 2". */
  private static List<Node.Entry> entries(Node node) {
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries();
    }
    List<Node> items = node.asList();
    if (node instanceof Node.Scalar scalar) {
      Matcher repeated = REPEATED.matcher(scalar.value().strip());
      if (!repeated.matches()) {
        throw node.error(
            "write subsystems like {north: 4, south: 3}, [4, 3], or 10 x 2 for ten of two states");
      }
      long count =
          new Node.Scalar(repeated.group(1), node.place())
              .wholeNumber("the number of subsystems", 1, Limits.STATES);
      items = Collections.nCopies((int) count, new Node.Scalar(repeated.group(2), node.place()));
    }
    List<Node.Entry> entries = new ArrayList<>();
    for (Node item : items) {
      entries.add(new Node.Entry("s" + (entries.size() + 1), item.place(), item));
    }
    return entries;
  }

  private void add(Node.Entry entry) {
    String what = "subsystem " + entry.key();
    List<String> own = new ArrayList<>();
    Node node = entry.value();
    if (node instanceof Node.Scalar && isNumber(node)) {
      long count =
          node.wholeNumber(
              "the number of states of " + what + " (the limit is " + Limits.SUBSYSTEM_STATES + ")",
              1,
              Limits.SUBSYSTEM_STATES);
      for (int k = 0; k < count; k++) {
        own.add(place(stateAt.size(), nameAt(stateAt.size()), node));
      }
    } else {
      for (Node item : node.asList()) {
        own.add(addState(item));
      }
    }
    checkSize(what, own, node.place());
    subsystems.put(entry.key(), own);
  }

  private static void checkSize(String what, List<String> states, Place place) {
    if (states.isEmpty() || states.size() > Limits.SUBSYSTEM_STATES) {
      throw place.error(
          "%s has %s states; it needs from 1 to the limit of %s"
              .formatted(what, states.size(), Limits.SUBSYSTEM_STATES));
    }
  }

  private String addState(Node item) {
    if (isNumber(item)) {
      int position = (int) item.wholeNumber("a state's position", 1, Limits.STATES) - 1;
      return place(position, nameAt(position), item);
    }
    String name = stateName(item);
    Integer position = declared.isEmpty() ? Integer.valueOf(stateAt.size()) : declared.get(name);
    if (position == null) {
      throw item.error(Names.unknown("state", name, declared.keySet()));
    }
    given.put(position, name);
    return place(position, name, item);
  }

  private boolean isNumber(Node node) {
    boolean number = !Double.isNaN(Numbers.parse(node.text("a state")));
    if (number && namesOnly && declared.isEmpty()) {
      throw node.error(
          "with 'equations' or 'plant', a subsystem lists its states by name, as in [q, q']");
    }
    return number;
  }

  private String stateName(Node node) {
    String text = node.text("a state");
    if (text.isEmpty()) {
      throw node.error("a state's name is empty");
    }
    return namesOnly
        ? Scope.name(Derivatives.primed(text, name -> false), true, node.place())
        : text;
  }

  private String nameAt(int position) {
    return position < declaredNames.size() ? declaredNames.get(position) : "x" + (position + 1);
  }

  private String place(int position, String name, Node node) {
    if (stateAt.size() == Limits.STATES) {
      throw node.error("the model has more states than the limit of " + Limits.STATES);
    }
    if (stateAt.put(position, stateAt.size()) != null || !used.add(name)) {
      throw node.error("state " + name + " is listed twice among the subsystems");
    }
    return name;
  }
}
