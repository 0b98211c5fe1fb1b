package io.ximax.studies.kind.margin;

import io.ximax.model.document.Node;
import io.ximax.studies.results.Merit;
import java.util.Locale;
import java.util.stream.Stream;

/** What the gains of a margin study are tuned for. */
enum Goal {
  MARGIN("margin", "margin"),
  DECAY("provedDecay", "decay rate");

  private final String field;
  private final String words;

  Goal(String field, String words) {
    this.field = field;
    this.words = words;
  }

  Merit merit() {
    return new Merit(field, words, true);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Goal read(Node node) {
    return labelled(node.choice("goal", Stream.of(values()).map(Goal::label).toList()));
  }

  /** Results up to release 1.1.0 name none. */
  static Goal labelled(String label) {
    return label.equals(DECAY.label()) ? DECAY : MARGIN;
  }
}
