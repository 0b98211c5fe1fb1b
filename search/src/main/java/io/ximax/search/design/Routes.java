package io.ximax.search.design;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.search.optimizer.Optimizer;
import io.ximax.search.optimizer.Optimizers;
import java.util.List;
import java.util.stream.Stream;

/** The names by which users choose how a design problem is searched. */
public final class Routes {
  /** The best route for the problem and its size. */
  public static final String AUTO = "auto";

  /** For margins: LMIs give the G_i, inside a search over the gains. */
  public static final String CONVEX = "convex";

  private Routes() {}

  public static List<String> names() {
    return Stream.concat(Stream.of(AUTO, CONVEX), Optimizers.all().stream().map(Optimizer::name))
        .toList();
  }

  /** The optimizer that searches all of a problem's variables at once under a route's name. */
  @Internal
  public static Optimizer direct(String route, Optimizer auto, long dimension) {
    if (route.equalsIgnoreCase(CONVEX)) {
      throw new InputException(
          "the convex optimizer needs an LMI form, which this problem does not have; use auto");
    }
    Optimizer optimizer =
        route.equalsIgnoreCase(AUTO)
            ? auto
            : Optimizers.all().stream()
                .filter(o -> o.name().equalsIgnoreCase(route))
                .findFirst()
                .orElseThrow(() -> new InputException(Names.unknown("optimizer", route, names())));
    if (dimension > optimizer.mostVariables()) {
      throw new InputException(
          "the search has "
              + dimension
              + " variables, above the limit of "
              + optimizer.mostVariables()
              + " for "
              + optimizer.name()
              + (route.equalsIgnoreCase(AUTO) ? "" : "; use auto"));
    }
    return optimizer;
  }
}
