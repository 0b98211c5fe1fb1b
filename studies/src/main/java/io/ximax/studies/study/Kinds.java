package io.ximax.studies.study;

import io.ximax.model.document.Node;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.boom.BoomKind;
import io.ximax.studies.kind.margin.MarginKind;
import io.ximax.studies.kind.tether.TetherKind;
import java.util.List;

/** The kinds of study that ximax offers. The first is the default. */
public final class Kinds {
  private static final List<Kind> ALL = List.of(new MarginKind(), new TetherKind(), new BoomKind());

  private Kinds() {}

  /** The kind that a study file names. */
  public static Kind of(Node.Mapping study) {
    List<String> names = ALL.stream().map(Kind::name).toList();
    return ALL.get(
        study
            .find("kind")
            .filter(value -> !value.isBlank())
            .map(value -> names.indexOf(value.choice("kind", names)))
            .orElse(0));
  }
}
