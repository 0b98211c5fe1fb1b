package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import java.util.Map;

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
  private static final Map<Criterion, LmiForm> FORMS =
      Map.of(
          Criteria.CLASSIC,
          new ClassicForm(),
          Criteria.WEIGHTED,
          new WeightedForm(),
          Criteria.QUADRATIC,
          new QuadraticForm());

  /**
   * Poses the problem for one of {@link Routes#names()}.
   *
   * @throws InputException if the route is unknown or cannot take a model of this size
   */
  public DesignProblem<MarginDesign> searchedBy(String route) {
    model.system().withDecay(decay);
    LmiForm form = FORMS.get(criterion);
    boolean convex = route.equalsIgnoreCase(Routes.CONVEX);
    if (form != null && (convex || route.equalsIgnoreCase(Routes.AUTO))) {
      if (convex && !form.fits(model.partition())) {
        throw new InputException(
            "the LMIs of the "
                + criterion.name()
                + " criterion would have more variables than the limit of "
                + LmiForm.MOST_VARIABLES
                + "; use auto");
      }
      return new ConvexSearch(this, form);
    }
    return new CholeskySearch(this, route);
  }
}
