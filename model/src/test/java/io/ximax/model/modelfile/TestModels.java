package io.ximax.model.modelfile;

import io.ximax.model.system.Model;

/** Models that are written out in a test. */
public final class TestModels {
  private TestModels() {}

  public static Model of(String text) {
    return ModelFile.parse(text).compile();
  }
}
