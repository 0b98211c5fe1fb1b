package io.ximax.model.modelfile;

import io.ximax.model.document.Place;
import io.ximax.model.signals.FirstOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the states of a first-order system go among the subsystems. A listed one stays where it is,
 * and any other follows the last listed derivative of its signal. A listed name that is no state
 * drops out.
 *
 * @param places for each state of the system, its number in subsystem order
 * @param hosts for each state that is not listed, the listed name that it goes with
 */
record Placement(Layout layout, int[] places, Map<String, String> hosts) {
  /** Takes the listed states in subsystem order, spelled as the equations have them. */
  static Placement of(
      Layout listed, List<String> spelled, FirstOrder system, SignalModel signals, Place place) {
    Map<String, Integer> numbers = Layout.numbers(spelled);
    List<List<String>> at =
        Stream.<List<String>>generate(ArrayList::new).limit(spelled.size()).toList();
    List<String> written = listed.partition().states();
    List<String> names = new ArrayList<>();
    Map<String, String> hosts = new HashMap<>();
    Map<Integer, Integer> lastOf = new HashMap<>();
    for (FirstOrder.State state : system.states()) {
      Integer own = numbers.get(state.name());
      Integer host =
          own != null
              ? own
              : lastOf.getOrDefault(state.signal(), numbers.get(signals.hostOf(state.signal())));
      if (host == null) {
        throw place.error(
            "the signal %s is in no subsystem".formatted(signals.hostOf(state.signal())));
      }
      lastOf.put(state.signal(), host);
      names.add(own == null ? state.name() : written.get(own));
      at.get(host).add(names.get(names.size() - 1));
      if (own == null) {
        hosts.put(state.name(), written.get(host));
      }
    }
    Map<String, List<String>> subsystems = new LinkedHashMap<>();
    for (int k = 0; k < at.size(); k++) {
      subsystems
          .computeIfAbsent(
              listed.partition().names().get(listed.partition().owner(k)),
              name -> new ArrayList<>())
          .addAll(at.get(k));
    }
    subsystems.values().removeIf(List::isEmpty);
    Layout layout =
        new Layout(
            subsystems,
            IntStream.range(0, at.size())
                .boxed()
                .flatMap(position -> at.get(listed.state(position)).stream())
                .toList(),
            place);
    Map<String, Integer> after = Layout.numbers(layout.partition().states());
    return new Placement(
        layout,
        names.stream().mapToInt(name -> Objects.requireNonNull(after.get(name))).toArray(),
        hosts);
  }
}
