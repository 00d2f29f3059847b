package dev.serialize.internal.rewrite;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site with what the rewriter knew of its instruction, and what its handler has cached. */
public final class CodeSite extends Site {
  /** The operation; for a call that reaches its hook through the JDK, the one that it is for. */
  public final Op op;

  /** The binary name of the class that declares the field, or that the call names. */
  public final String owner;

  /** The descriptor of the field, element or method. */
  public final String descriptor;

  /** For a call: what we know of it. */
  public @Nullable JdkCall call;

  /** For a call: whether the first objects that it uses are opened before a second thread comes. */
  public boolean opensAtOnce;

  /** For a call: whether it is one of those that change a collection. */
  public boolean mutates;

  /** For a call: whether it goes to the superclass, whatever the receiver overrides. */
  public boolean special;

  /** For a call: whether one on a class that is not thread-safe counts as a plain access. */
  public boolean plain;

  /** Whether its {@link #holder} is a static final field. */
  public boolean isHolderConstant;

  /** For a field of a JDK object: whether it may lead to a further part of that. */
  public boolean isLink;

  /** For a loop: whether it counts its turns. */
  public boolean counts;

  /** The offset of the field, or of an array's first element; 0 until first needed. */
  public long offset;

  public long scale;

  /** The class of the latest receiver, and what the handler made of it. */
  public @Nullable Class<?> receiver;

  public Receiver known = Receiver.NONE;

  /** The class of the latest operand of an opaque call, and this site with its effect on that. */
  public @Nullable Class<?> operand;

  public CodeSite resolved = this;

  private final List<CodeSite> variants = new ArrayList<>(0);

  /** How often the site was reached in the run with this number. */
  public int hits;

  public int run;

  /** The number of the latest run in which an operation began here. */
  public int reachedIn;

  /** How many JDK objects were first used here in the run with this number. */
  public int opened;

  public int opensIn;

  /** For the start of a constructor: which thread came last, and how far that thread was. */
  public long entry;

  CodeSite(Site place, Op op, String owner, String descriptor) {
    super(place.className, place.file, place.line, place.subject, place.key, place.inProgram);
    this.op = op;
    this.owner = owner;
    this.descriptor = descriptor;
  }

  /** The same place, for the times at which its call has this effect. */
  public CodeSite with(Effect other) {
    for (CodeSite variant : variants) {
      if (variant.effect.equals(other)) {
        return variant;
      }
    }
    CodeSite variant = new CodeSite(this, op, owner, descriptor);
    variant.effect = other;
    variant.call = call;
    variant.trait = trait;
    variant.method = method;
    variant.own = own;
    variant.holder = holder;
    variant.isHolderConstant = isHolderConstant;
    variant.isOnArgument = isOnArgument;
    variant.receiver = operand;
    variants.add(variant);
    return variant;
  }

  @Override
  public String calledType() {
    return owner.substring(Math.max(owner.lastIndexOf('.'), owner.lastIndexOf('$')) + 1);
  }

  @Override
  public boolean takesBlock() {
    return descriptor.contains("Lkotlin/jvm/functions/");
  }

  @Override
  public boolean isField() {
    return !subject.isEmpty() && !descriptor.isEmpty() && !descriptor.startsWith("(");
  }
}
