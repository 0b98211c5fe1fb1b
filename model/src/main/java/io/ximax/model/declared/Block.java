package io.ximax.model.declared;

import io.ximax.model.algebra.Triplets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A relation between a signal C x that leaves the linear system and an input B h that comes back:
 * ‖h‖ ≤ rate · |ξ| · ‖C x‖. A kind of block says which such h it stands for, by the multipliers Z
 * with which hᵀZ⁻¹h ≤ (rate · ξ)² (C x)ᵀZ⁻¹C x holds for all of them (the S-procedure; Boyd, El
 * Ghaoui, Feron and Balakrishnan 1994, section 5.1).
 */
public interface Block {
  /** The terms of B. */
  List<Uncertainty.Term> b();

  Triplets c();

  /** Takes the nominal coupling. */
  double rate(double nominal);

  /** The order of Z. One of order 1 stands for that multiple of I. */
  int multiplierOrder();

  /**
   * One that stands for the same set, to within rounding, and whose Z has no direction that B does
   * not feel. There is none if B is 0.
   */
  default Optional<Block> minimal() {
    return Optional.of(this)
        .filter(
            block ->
                b().stream()
                    .flatMap(term -> term.matrix().entries().stream())
                    .anyMatch(entry -> entry.value() != 0));
  }

  /** The rows and columns of Z that a certificate holds. With none, it leaves the block out. */
  default int[] certifiedRows() {
    return IntStream.range(0, multiplierOrder()).toArray();
  }
}
