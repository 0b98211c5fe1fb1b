package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The chunk indexes, filters and types of a MAT file of version 7.3, as h5py wrote them. */
class Hdf5Test {
  private static double[] read(String file, String name) {
    return Fixtures.read(Fixtures.FOLDER.resolve(file), "A", name).values().toDense().data;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "single",
        "fixed",
        "roomy",
        "taller",
        "wider",
        "unlimited",
        "lzf",
        "big",
        "notEmpty",
        "masked"
      })
  void everyLayoutGivesTheSameMatrix(String name) {
    assertThat(read("v73-layouts.mat", name)).containsExactly(Fixtures.PLANT);
  }

  @Test
  void chunksKeepTheirPlaces() {
    assertThat(read("v73-layouts.mat", "sparse")).containsExactly(0, 0, 0, 5);
    assertThat(read("cases/v73-extensible.mat", "A"))
        .containsExactly(-1, 5, 0, 0, 0, -2, 0, 0, 7, 0, -3, 0, 0, 0, 1, -4);
  }

  @ParameterizedTest
  @CsvSource({
    "v73-layouts.mat,gapped,chunk index with gaps",
    "v73-layouts.mat,holed,chunk index with gaps",
    "v73-layouts.mat,scaled,filter 6",
    "v73-layouts.mat,filled,fill value",
    "v73-layouts.mat,bomb,inflates to more",
    "v73-layouts.mat,unwritten,never written",
    "v73-layouts.mat,biased,unusual type",
    "cases/v73-checksum.mat,A,Fletcher32"
  })
  void whatWouldBeMisreadIsRefused(String file, String name, String message) {
    assertThatThrownBy(() -> read(file, name))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
