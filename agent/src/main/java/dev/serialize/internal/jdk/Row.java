package dev.serialize.internal.jdk;

import java.util.ArrayList;
import java.util.List;

/**
 * One row of {@link JdkName}: {@code [releases] [unix] [static|patched|used]
 * [module/]Class[#member]}.
 *
 * <ul>
 *   <li>The releases are {@code 17}, {@code 17-21} or {@code 21-}; without them, all.
 *   <li>{@code patched} is a method that must have code. {@code used} is a member of another class
 *       that this one must refer to.
 *   <li>{@code A{b,c}} stands for both {@code Ab} and {@code Ac}.
 *   <li>A member is a name, which may end in {@code *}, and then the beginning of a descriptor.
 *       That of a field comes after a colon.
 * </ul>
 */
final class Row {
  final String module;

  /** Internal names. */
  final List<String> owners = new ArrayList<>(1);

  /** The binary name of the first owner. */
  final String className;

  final String member;
  final String descriptor;
  final boolean isStatic;
  final boolean isPatched;
  final boolean isUsed;
  final boolean isForUnix;
  private final int first;
  private final int last;
  private final String name;

  Row(String text) {
    int start = text.lastIndexOf(' ') + 1;
    String words = text.substring(0, start);
    name = text.substring(start);
    isStatic = words.contains("static");
    isPatched = words.contains("patched");
    isUsed = words.contains("used");
    isForUnix = words.contains("unix");
    first = Character.isDigit(text.charAt(0)) ? Integer.parseInt(text, 0, 2, 10) : 0;
    last =
        first == 0 || text.startsWith("- ", 2)
            ? Integer.MAX_VALUE
            : text.charAt(2) == '-' ? Integer.parseInt(text, 3, 5, 10) : first;
    int hash = name.indexOf('#');
    String owner = hash < 0 ? name : name.substring(0, hash);
    int slash = owner.indexOf('/');
    module = slash < 0 ? "java.base" : owner.substring(0, slash);
    expand(owner.substring(slash + 1).replace('.', '/'));
    className = owners.get(0).replace('/', '.');
    String rest = hash < 0 ? "" : name.substring(hash + 1);
    int end = Math.max(rest.indexOf(':'), rest.indexOf('('));
    member = end < 0 ? rest : rest.substring(0, end);
    descriptor = end < 0 ? "" : rest.substring(rest.charAt(end) == ':' ? end + 1 : end);
  }

  private void expand(String owner) {
    int open = owner.indexOf('{');
    if (open < 0) {
      owners.add(owner);
      return;
    }
    int close = owner.indexOf('}');
    for (String part : owner.substring(open + 1, close).split(",", -1)) {
      owners.add(owner.substring(0, open) + part + owner.substring(close + 1));
    }
  }

  boolean isIn(int release) {
    return first <= release && release <= last;
  }

  boolean names(String candidate) {
    return member.endsWith("*")
        ? candidate.regionMatches(0, member, 0, member.length() - 1)
        : candidate.equals(member);
  }

  /** For a person. */
  @Override
  public String toString() {
    return (isUsed
            ? "use of " + member + " in "
            : member.isEmpty() ? "class " : (isPatched ? "Java method " : "") + member + " in ")
        + String.join(" or ", owners).replace('/', '.');
  }
}
