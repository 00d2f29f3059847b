package dev.serialize.internal.model;

import java.util.List;

/**
 * What the network and the files of a run are like.
 *
 * @param isModelled whether connections within the run stay out of the kernel
 * @param places the patterns of the ports and paths that may fail; empty for all
 */
public record Surroundings(
    boolean isModelled, boolean failsNetwork, boolean failsFiles, List<String> places) {
  public static final Surroundings USUAL = new Surroundings(true, false, false, List.of());
}
