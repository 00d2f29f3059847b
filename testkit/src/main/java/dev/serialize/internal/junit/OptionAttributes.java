package dev.serialize.internal.junit;

import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the annotation that puts tests under Serialize, so that the extension can find it without
 * depending on it. Each of its attributes is the option of that name, and {@code options} has any
 * others.
 */
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface OptionAttributes {
  /** The marked annotation itself. */
  Class<? extends Annotation> value();
}
