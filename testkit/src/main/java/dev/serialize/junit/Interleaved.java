package dev.serialize.junit;

import dev.serialize.internal.junit.InterleavedExtension;
import dev.serialize.internal.junit.OptionAttributes;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test under many schedules, one thread at a time. On a method it is a test by itself, or
 * goes with {@code @ParameterizedTest} and its kin; on a class it covers every test, nested ones
 * too.
 *
 * <p>Each run has a new test instance, its {@code @BeforeEach} and {@code @AfterEach} methods, and
 * fresh static state. The attributes are Serialize's options; those of a method override its
 * class's, and system properties such as {@code serialize.seed} override both.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE, ElementType.ANNOTATION_TYPE})
@ExtendWith(InterleavedExtension.class)
@OptionAttributes(Interleaved.class)
@Test
public @interface Interleaved {
  /** How many runs. By default 1,000, or fewer if they take 30 s. */
  long runs() default 0;

  /** Real time after which no run is begun, such as {@code "10s"}. */
  String time() default "";

  /** The first seed. By default it is drawn, and a failure's report gives it. */
  long seed() default Long.MIN_VALUE;

  /** auto, random, pct or pos to sample; reach, exitblock or exitblock-rw to explore. */
  String strategy() default "";

  /** sync or all. */
  String points() default "";

  /** sc, own or weak: whose reads may be stale. */
  String memory() default "";

  /** Total model time for which runnable threads may be held back, such as {@code "250ms"}. */
  String stall() default "";

  /** Whether wait, await and park may return for no reason. */
  boolean spurious() default false;

  /** off, own, warn or fail. */
  String races() default "";

  /** What {@code availableProcessors()} answers. */
  int cpus() default 0;

  /** Only the classes that match get switch points at plain accesses. */
  String[] include() default {};

  /** The classes that match get no switch points at plain accesses. */
  String[] exclude() default {};

  /** A schedule file to follow. */
  String replay() default "";

  /** A file to write the failing run's steps to. */
  String trace() default "";

  /** A file to write the summary to. */
  String json() default "";

  /** Any other options, as for the agent: {@code "shrink=0,max-preemptions=2"}. */
  String options() default "";
}
