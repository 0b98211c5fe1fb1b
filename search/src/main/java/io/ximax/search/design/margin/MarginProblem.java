package io.ximax.search.design.margin;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.functions.CholeskyFactors;
import io.ximax.search.design.margin.functions.ClassicForm;
import io.ximax.search.design.margin.functions.LmiForm;
import io.ximax.search.design.margin.functions.QuadraticForm;
import io.ximax.search.design.margin.functions.WeightedForm;
import io.ximax.search.design.margin.gains.GainSpace;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What to maximize.
 *
 * @param model the system
 * @param criterion the test whose margin is maximized
 * @param decay the required decay rate, or 0
 * @param fixGains whether only the G_i are free
 */
public record MarginProblem(Model model, Criterion criterion, double decay, boolean fixGains) {
  /** The criteria that have an LMI form. Any other is searched directly. */
  private static final Map<Criterion, Function<Model, LmiForm>> FORMS =
      Map.of(
          Criteria.CLASSIC,
          ClassicForm::new,
          Criteria.WEIGHTED,
          WeightedForm::new,
          Criteria.QUADRATIC,
          QuadraticForm::new);

  private static final int MOST_DIRECT = 100;

  /**
   * Whether the LMIs can take a model of this size. If not, {@code auto} gives what is too large
   * the best of a few plain choices of G, and searches the gains alone.
   */
  public boolean fitsLmis() {
    LmiForm form = form();
    return form != null && form.takes(model) && form.fits();
  }

  GainSpace gains(double stepShare) {
    return new GainSpace(model, decay, fixGains, stepShare);
  }

  Method method() {
    return Method.of(criterion, model);
  }

  private @Nullable LmiForm form() {
    return FORMS.containsKey(criterion) ? FORMS.get(criterion).apply(model) : null;
  }

  /** Why this problem can have no bound over all its gains, if it cannot. */
  @Internal
  public Optional<Note> obstacleToGlobalBound() {
    return GlobalSearch.obstacle(this)
        .map(
            why ->
                Note.Code.GLOBAL_BOUND_SKIPPED.note("there is no bound over all gains: %s", why));
  }

  /**
   * The same as {@link #searchedBy}, but each design that it forms also has a {@link
   * MarginDesign#globalBound()}, and is the best that the bounding has met.
   *
   * @throws InputException if the problem can have no such bound
   */
  public DesignProblem<MarginDesign> searchedGloballyBy(String route) {
    obstacleToGlobalBound()
        .ifPresent(
            note -> {
              throw new InputException(note.text());
            });
    return GlobalSearch.of(this, searchedBy(route));
  }

  /**
   * Poses the problem for one of {@link Routes#names()}.
   *
   * @throws InputException if the route is unknown or cannot take a model of this size
   */
  public DesignProblem<MarginDesign> searchedBy(String route) {
    model.system().withDecay(decay);
    if (!model.uncertainty().isEmpty()) {
      method()
          .obstacle(new SizeGates(/* forced= */ true))
          .ifPresent(
              obstacle -> {
                throw new InputException(obstacle.text());
              });
    }
    if (!fixGains && !model.gains().isEmpty()) {
      // A gain that starts at 0 can hide that it couples the subsystems at ξ = 0.
      model.system(
          model.gains().stream()
              .mapToDouble(g -> g.value() + 1e-3 * (0.61 * g.max() + 0.39 * g.min() - g.value()))
              .toArray());
    }
    boolean convex = route.equalsIgnoreCase(Routes.CONVEX);
    if (!method().hasFunctions()) {
      return new GainSearch(this, convex ? Routes.AUTO : route, GainsAlone::new);
    }
    LmiForm form = convex || route.equalsIgnoreCase(Routes.AUTO) ? form() : null;
    // Without LMIs for this kind of model, auto searches directly for as long as that is in reach.
    boolean direct =
        form != null
            && !form.takes(model)
            && (convex || CholeskyFactors.count(model.partition()) <= MOST_DIRECT);
    if (form != null && !direct) {
      if (convex && !form.fits()) {
        throw new InputException(
            "an iteration on the LMIs of the %s criterion would be above its limit of multiply-adds; use auto"
                .formatted(criterion.name()));
      }
      return GainSearch.convex(this, form);
    }
    return new CholeskySearch(this, route);
  }
}
