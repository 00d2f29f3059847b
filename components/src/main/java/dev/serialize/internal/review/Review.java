package dev.serialize.internal.review;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.Comparator;
import java.util.List;
import org.objectweb.asm.tree.ClassNode;

/**
 * The eight static steps for one class.
 *
 * @param remarks the surest first
 * @param partial whether calls were left out, being too deep or too many
 */
public record Review(String className, List<Remark> remarks, boolean partial) {
  public static final int STEPS = 8;

  /** Reads the class without loading it, or throws a {@link UsageException}. */
  public static Review of(ClassLoader loader, String name) {
    ClassFiles files = new ClassFiles(loader);
    ClassNode type = files.named(name);
    Component component = new Component(files, type);
    if (component.entries().isEmpty()) {
      throw new UsageException(Text.plain(name) + " has no method with code to review");
    }
    Facts facts = new Facts(component);
    Interference.review(component, facts);
    LockGraph.review(facts);
    Signalling.review(facts);
    List<Remark> remarks =
        facts.remarks.stream()
            .sorted(
                Comparator.comparing(Remark::odds)
                    .thenComparingInt(Remark::step)
                    .thenComparingInt(remark -> remark.spot().line()))
            .toList();
    return new Review(type.name.replace('/', '.'), remarks, facts.partial);
  }

  /** Whether steps 1 and 2 find anything. False for a class that cannot be reviewed. */
  public static boolean hasUnguardedState(ClassLoader loader, String name) {
    try {
      return of(loader, name).remarks.stream().anyMatch(remark -> remark.step() <= 2);
    } catch (UsageException noCode) {
      return false;
    }
  }
}
