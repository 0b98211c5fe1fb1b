package io.ximax.studies.study;

import io.ximax.model.Note;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.studies.kind.Nodes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares a resolved study with the one stored in its folder. Seeds and sweep values may come and
 * go, the other lists of choices may grow, a bound over all gains may be asked for, and the budget
 * and the wording may change. Any other change would make the stored runs mean something else.
 */
public final class Revision {
  private static final Set<String> FREE =
      Set.of("format", "name", "description", "budget", "dropped", "readings");
  private static final Set<String> GROWING =
      Set.of("criteria", "optimizers", "fixGains", "decay", "include");
  private static final Set<String> ADDABLE = Set.of("include", "global");

  private final List<String> differences = new ArrayList<>();
  private final Map<String, Node> dropped = new LinkedHashMap<>();
  private Node.Mapping merged;

  public Revision(Node.Mapping stored, Node.Mapping asked) {
    Node.Mapping wanted = withStoredSubsystems(stored, asked);
    merged = stored;
    for (String key : keys(stored, wanted)) {
      Node before = child(stored, key);
      Node after = child(wanted, key);
      if (FREE.contains(key)) {
        merged = after == null ? merged.without(key) : merged.with(key, after);
      } else if (before == null && after != null && ADDABLE.contains(key)) {
        merged = merged.with(key, after);
      } else if (before == null || after == null) {
        compare(key, before, after);
      } else if (key.equals("seeds")) {
        merged = merged.with(key, keepBoth(key, before, after));
      } else if (GROWING.contains(key) && texts(after).containsAll(texts(before))) {
        merged = merged.with(key, after);
      } else if (key.equals("sweep")) {
        mergeSweep(before.asMapping(key), after.asMapping(key));
      } else if (key.equals("models")) {
        compare("model", byName(before), byName(after));
      } else {
        compare(key, before, after);
      }
    }
    merged = dropped.isEmpty() ? merged : merged.with("dropped", Nodes.of(dropped));
  }

  /**
   * Where ximax chose a model's subsystems both times, the stored runs keep theirs, and the note on
   * them.
   */
  private static Node.Mapping withStoredSubsystems(Node.Mapping stored, Node.Mapping wanted) {
    Node models = child(wanted, "models");
    Node before = child(stored, "models");
    if (models == null
        || before == null
        || !(child(stored, "readings") instanceof Node.Mapping earlier
            && child(wanted, "readings") instanceof Node.Mapping now)) {
      return wanted;
    }
    Map<String, Node> readings = new LinkedHashMap<>();
    now.entries().forEach(entry -> readings.put(entry.key(), entry.value()));
    List<Node> kept = new ArrayList<>();
    for (Node item : models.asList()) {
      Node.Mapping model = item.asMapping("a model");
      String name = nameOf(model);
      Node notes = child(earlier, name);
      Node subsystems =
          child(byName(before), name) instanceof Node.Mapping old ? child(old, "subsystems") : null;
      if (subsystems != null
          && notes != null
          && saysChosen(notes)
          && saysChosen(child(now, name))) {
        model = model.with("subsystems", subsystems);
        readings.put(name, notes);
      }
      kept.add(model);
    }
    return wanted.with("models", Nodes.of(kept)).with("readings", Nodes.of(readings));
  }

  private static boolean saysChosen(@Nullable Node notes) {
    return notes != null
        && notes.asList().stream()
            .map(note -> child(note.asMapping("a reading"), "code"))
            .anyMatch(
                code ->
                    code != null && code.text("code").equals(Note.Code.PARTITION_FOUND.label()));
  }

  private static String nameOf(Node.Mapping model) {
    return Objects.requireNonNull(child(model, "name")).text("name");
  }

  /** The changes that forbid sharing the folder, in words. */
  public List<String> differences() {
    return differences;
  }

  /** The stored study, grown by what was added. */
  public Node.Mapping merged() {
    return merged;
  }

  private void mergeSweep(Node.Mapping before, Node.Mapping after) {
    Map<String, Node> sweep = new LinkedHashMap<>();
    for (String name : keys(before, after)) {
      Node stored = child(before, name);
      Node wanted = child(after, name);
      if (stored == null || wanted == null) {
        compare("sweep." + name, stored, wanted);
      } else {
        sweep.put(name, keepBoth("sweep." + name, stored, wanted));
      }
    }
    merged = merged.with("sweep", Nodes.of(sweep));
  }

  private void compare(String path, @Nullable Node before, @Nullable Node after) {
    if (before instanceof Node.Mapping a && after instanceof Node.Mapping b) {
      // The order of subsystems says which rows of a matrix are whose.
      if (path.toLowerCase(Locale.ROOT).endsWith(".subsystems")
          && !List.copyOf(keys(a, a)).equals(List.copyOf(keys(b, b)))) {
        differences.add(path + " were " + keys(a, a) + ", and are now " + keys(b, b));
        return;
      }
      keys(a, b).forEach(key -> compare(path + "." + key, child(a, key), child(b, key)));
    } else if (before instanceof Node.Sequence a
        && after instanceof Node.Sequence b
        && a.items().size() == b.items().size()) {
      for (int k = 0; k < a.items().size(); k++) {
        compare(path + "[" + (k + 1) + "]", a.items().get(k), b.items().get(k));
      }
    } else if (!(before instanceof Node.Scalar a
        && after instanceof Node.Scalar b
        && isSame(a.value(), b.value()))) {
      differences.add(path + " was " + show(before) + ", and is now " + show(after));
    }
  }

  private static boolean isSame(String a, String b) {
    return a.replaceAll("\\s", "").equals(b.replaceAll("\\s", ""))
        || Numbers.parse(a) == Numbers.parse(b);
  }

  private static String show(@Nullable Node node) {
    if (node == null) {
      return "absent";
    }
    return Names.quote(
        node instanceof Node.Scalar scalar
            ? scalar.value()
            : Documents.toJson(node).replaceAll("[\\s\"]+", " ").strip());
  }

  private static Node.Mapping byName(Node models) {
    Map<String, Node> named = new LinkedHashMap<>();
    for (Node item : models.asList()) {
      Node.Mapping model = item.asMapping("a model");
      named.put(nameOf(model), model.without("description").without("format"));
    }
    return Nodes.of(named).asMapping("models");
  }

  /** The wanted values, and then the stored ones that are no longer among them, which are noted. */
  private Node keepBoth(String key, Node stored, Node wanted) {
    Set<String> gone = texts(stored);
    gone.removeAll(texts(wanted));
    if (!gone.isEmpty()) {
      dropped.put(key, Nodes.of(gone));
    }
    return Nodes.of(Stream.concat(texts(wanted).stream(), gone.stream()).toList());
  }

  private static Set<String> texts(Node list) {
    return list.asList().stream()
        .map(item -> item instanceof Node.Mapping ? Documents.toJson(item) : item.text("a value"))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Set<String> keys(Node.Mapping first, Node.Mapping second) {
    return Stream.concat(first.entries().stream(), second.entries().stream())
        .map(Node.Entry::key)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static @Nullable Node child(Node.Mapping mapping, String key) {
    return mapping.entries().stream()
        .filter(entry -> entry.key().equals(key))
        .map(Node.Entry::value)
        .findFirst()
        .orElse(null);
  }
}
