/** Runs code under many schedules from plain Java: JUnit 4, TestNG or a main method. */
@NullMarked
package dev.serialize.api;

import org.jspecify.annotations.NullMarked;
