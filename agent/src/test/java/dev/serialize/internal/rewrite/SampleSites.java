package dev.serialize.internal.rewrite;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;

/** Sites for the tests of other packages. */
public final class SampleSites {
  private SampleSites() {}

  public static CodeSite ofProgram() {
    return new CodeSite(new Site("App", "App.java", 1, "count", 1, true), Op.READ, "App", "I");
  }
}
