package io.ximax.model.certificate;

import io.ximax.model.InputException;
import io.ximax.model.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The claim that, for every ξ in every piece, W ≻ 0 and (A + σE) W Eᵀ + E W (A + σE)ᵀ ≺ 0. It
 * proves that E(ξ) x' = A(ξ) x decays faster than exp(−σt) there. A matrix is an array of rows.
 *
 * @param model the model's name
 * @param states the names of the states, in the order of the matrices
 * @param gains the gains at which E and A were formed
 * @param e the coefficients of E, lowest power of ξ first
 * @param a the coefficients of A, likewise
 * @param decay σ
 * @param pieces intervals of ξ that adjoin from 0
 */
public record Certificate(
    String model,
    List<String> states,
    Map<String, Double> gains,
    List<double[][]> e,
    List<double[][]> a,
    double decay,
    List<Piece> pieces)
    implements Evidence {

  /** An interval of the signed ξ, with the diagonal blocks of its W. */
  public record Piece(double from, double to, List<double[][]> w) {
    public Piece {
      w = List.copyOf(w);
    }
  }

  /**
   * Checks the shape alone. Whether the claim is true is for {@link Verifier} to say.
   *
   * @throws InputException if sizes disagree or a number is not finite
   */
  public Certificate {
    states = List.copyOf(states);
    gains = Collections.unmodifiableMap(new LinkedHashMap<>(gains));
    e = List.copyOf(e);
    a = List.copyOf(a);
    pieces = List.copyOf(pieces);
    Shapes.require(
        !e.isEmpty() && !a.isEmpty() && !pieces.isEmpty(), "E, A and pieces must not be empty");
    int n = new Subject(model, states, gains, e, a, decay, 0, 1, null).order();
    for (int k = 0; k < pieces.size(); k++) {
      Piece piece = pieces.get(k);
      String name = "piece " + (k + 1);
      Shapes.require(
          Double.isFinite(piece.from()) && Double.isFinite(piece.to()),
          name + " must have finite ends");
      int total =
          piece.w().stream()
              .mapToInt(block -> Shapes.order(block, "a block of W in " + name))
              .sum();
      Shapes.require(
          total == n, "the blocks of W in " + name + " cover " + total + " states, but A has " + n);
    }
  }

  /** The signed ξ at which the last piece ends. */
  @Override
  public double end() {
    return pieces.get(pieces.size() - 1).to();
  }

  /** Always 0. */
  @Override
  public double start() {
    return 0;
  }

  @Internal
  @Override
  public Subject subject() {
    return new Subject(model, states, gains, e, a, decay, 0, 1, null);
  }
}
