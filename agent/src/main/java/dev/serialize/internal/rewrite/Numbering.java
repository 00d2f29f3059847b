package dev.serialize.internal.rewrite;

/** Gives out the numbers by which the code of one class names its sites, and other classes. */
interface Numbering {
  int add(CodeSite site);

  /** Takes what {@link #add} has returned. */
  CodeSite siteAt(int number);

  int classNumber(Shapes shapes, String name);
}
