/**
 * Turns {@code @Discloses} and {@code Hints.open()} into plans for the engine.
 *
 * <p>{@link dev.tipjar.agent.disclosure.Disclosures} watches classes load and has the weaver put
 * calls to the gateway around each annotated method. The gateway lives in {@code java.lang}, where
 * every loader and module sees it, and leads back here. Only those two and the link between them
 * load at start-up.
 *
 * <p>It may use Byte Buddy, ASM, the engine's plans, {@code Privileged}, {@code
 * intercept.EngineEntry} and {@code observe.Carrier}. It knows the hint API by name alone, since
 * that belongs to the application's class loaders.
 */
@NullMarked
package dev.tipjar.agent.disclosure;

import org.jspecify.annotations.NullMarked;
