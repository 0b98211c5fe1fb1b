package io.ximax.model.certificate;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
    List<Piece> pieces) {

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
    require(!e.isEmpty() && !a.isEmpty() && !pieces.isEmpty(), "E, A and pieces must not be empty");
    require(
        Math.max(e.size(), a.size()) <= Limits.DEGREE + 1,
        "the degree in the coupling is above the limit of " + Limits.DEGREE);
    require(decay >= 0 && Double.isFinite(decay), "decay must be a finite number from 0 up");
    int n = a.get(0).length;
    require(
        n <= Limits.FORCED_STATES,
        "there are more states than the limit of " + Limits.FORCED_STATES);
    require(
        states.isEmpty() || states.size() == n, "states must name each of the " + n + " rows of A");
    for (double[][] coefficient : Stream.concat(e.stream(), a.stream()).toList()) {
      require(
          order(coefficient, "a coefficient of E or A") == n,
          "the coefficients of E and A differ in size");
    }
    for (int k = 0; k < pieces.size(); k++) {
      Piece piece = pieces.get(k);
      String name = "piece " + (k + 1);
      require(
          Double.isFinite(piece.from()) && Double.isFinite(piece.to()),
          name + " must have finite ends");
      int total =
          piece.w().stream().mapToInt(block -> order(block, "a block of W in " + name)).sum();
      require(
          total == n, "the blocks of W in " + name + " cover " + total + " states, but A has " + n);
    }
  }

  /** The signed ξ at which the last piece ends. */
  public double end() {
    return pieces.get(pieces.size() - 1).to();
  }

  private static int order(double[][] matrix, String what) {
    require(matrix.length > 0, what + " is empty");
    for (double[] row : matrix) {
      require(row.length == matrix.length, what + " is not square");
      require(
          Arrays.stream(row).allMatch(Double::isFinite),
          what + " holds a number that is not finite");
    }
    return matrix.length;
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new InputException("malformed certificate: " + problem);
    }
  }
}
