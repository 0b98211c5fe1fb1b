package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Cones and links in discrete time, and links with parameters, on certificates that are worked out
 * by hand.
 */
class ComposedClaimsTest {
  /** x⁺ = 0.5 x + h with |h| ≤ ξ |x|, which is stable up to 0.5. */
  private static final String DISCRETE_CONE =
      """
      {"format": 3, "decay": 0, "dt": 1, "radius": 1, "E": [[[1]]], "A": [[[0.5]]], "nominal": 1,
       "cones": [{"bound": 1,
         "B": [{"power": 0, "parameters": [], "height": 1, "width": 1, "rows": [1], "columns": [1], "values": [1]}],
         "C": {"height": 1, "width": 1, "rows": [1], "columns": [1], "values": [1]}}],
       "from": 0, "to": END,
       "cells": [{"low": [0], "high": [END], "moves": [], "corners": [{"W": [[[1]]]}], "Z": [[[0.5]]]}]}
      """;

  /**
   * The links are k and 1, with k = 1 ± ξ/2. They are stable while ξ²(1 + ξ/2) is below 1, up to
   * 0.839.
   */
  private static final String UNCERTAIN_LINK =
      """
      {"format": 3, "decay": 0, "E": [[[1, 0], [0, 1]]], "A": [[[-1, 0], [0, -1]], [[0, 1], [1, 0]]],
       "nominal": 1, "links": [1, 1],
       "uncertain": [{"name": "k", "nominal": 1, "min": 0.5, "max": 1.5, "varying": true}],
       "deltaA": [{"power": 1, "parameters": [1], "height": 2, "width": 2, "rows": [1], "columns": [2], "values": [1]}],
       "from": 0, "to": END,
       "cells": [{"low": [0, -0.5], "high": [END, 0.5], "moves": [], "corners": [{"W": [[[1.4]], [[1]]]}],
         "Z": [[[0.676]], [[0.947]]]}]}
      """;

  @TempDir Path folder;

  private Verdict verify(String text, double end) throws IOException {
    return Verifier.verify(
        CertificateFile.readEvidence(
            Files.writeString(
                folder.resolve("certificate.json"), text.replace("END", Double.toString(end)))));
  }

  @Test
  void aConeInDiscreteTimeHoldsUpToItsPeakGain() throws IOException {
    assertThat(verify(DISCRETE_CONE, 0.499).verified()).isTrue();
    assertThat(verify(DISCRETE_CONE, 0.5).verified()).isFalse();
  }

  @Test
  void aLinkGrowsWithTheParameterInIt() throws IOException {
    assertThat(verify(UNCERTAIN_LINK, 0.8).verified()).isTrue();
    assertThat(verify(UNCERTAIN_LINK, 0.84).verified()).isFalse();
  }

  @Test
  void aParameterMayNotJoinSubsystemsWithoutTheCoupling() {
    assertThatThrownBy(() -> verify(UNCERTAIN_LINK.replace("\"power\": 1", "\"power\": 0"), 0.8))
        .hasMessageContaining("the coupling, and nothing else, stands between subsystems");
  }

  @Test
  void aParameterOfALinkHasNoSlack() {
    String slack = "\"slacks\": [{\"parameter\": 1, \"S\": [[0, 0], [0, 0]]}], \"moves\"";
    assertThatThrownBy(() -> verify(UNCERTAIN_LINK.replace("\"moves\"", slack), 0.8))
        .hasMessageContaining("a slack needs a parameter of its own, which is affine");
  }

  @Test
  void formatTwoCannotHoldThem() {
    for (String text : List.of(DISCRETE_CONE, UNCERTAIN_LINK)) {
      assertThatThrownBy(() -> verify(text.replace("\"format\": 3", "\"format\": 2"), 0.4))
          .hasMessageContaining("needs format 3");
    }
  }

  /**
   * x' = −x + h in each of two states with |h| ≤ ξ |x|, in coordinates where W has a condition of
   * 4e15 even with a unit diagonal. It is stable up to 1, and Z = 1 proves that.
   */
  @Test
  void aCellWithoutParametersDoesNotDependOnItsCoordinates() throws IOException {
    String skewed =
        """
        {"format": 2, "decay": 0, "E": [[[1, 0], [0, 1]]], "A": [[[-1, 0], [0, -1]]], "nominal": 1,
         "cones": [{"bound": 1,
           "B": [{"power": 0, "parameters": [], "height": 2, "width": 2, "rows": [1, 2, 2], "columns": [1, 1, 2], "values": [1, 33554432, 1]}],
           "C": {"height": 2, "width": 2, "rows": [1, 2, 2], "columns": [1, 1, 2], "values": [1, -33554432, 1]}}],
         "from": 0, "to": END,
         "cells": [{"low": [0], "high": [END], "moves": [],
           "corners": [{"W": [[[1, 33554432], [33554432, 1125899906842625]]]}], "Z": [[[1]]]}]}
        """;

    assertThat(verify(skewed, 0.999).verified()).isTrue();
    assertThat(verify(skewed, 1).verified()).isFalse();
  }
}
