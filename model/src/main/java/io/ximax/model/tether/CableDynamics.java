package io.ximax.model.tether;

import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.events.EventHandler;

/** The closed loop, with an event that ends a step wherever the cable goes slack or taut. */
record CableDynamics(Station station, Winch winch, double alpha)
    implements FirstOrderDifferentialEquations, EventHandler {
  double elongation(double[] state) {
    return station.distance(state) / winch.length(station, alpha, state) - 1;
  }

  @Override
  public int getDimension() {
    return station.stateNames().size();
  }

  @Override
  public void computeDerivatives(double time, double[] state, double[] rates) {
    station.rates(state, station.tension(state, winch.length(station, alpha, state)), rates);
  }

  @Override
  public double g(double time, double[] state) {
    return elongation(state);
  }

  @Override
  public Action eventOccurred(double time, double[] state, boolean increasing) {
    return Action.RESET_DERIVATIVES;
  }

  @Override
  public void init(double from, double[] state, double to) {
    // The event has no state of its own.
  }

  @Override
  public void resetState(double time, double[] state) {
    // The motion is continuous across the event.
  }
}
