/** What Linux knows about files, mounts, locks and limits, reached without JNI. Uses the bridge. */
@NullMarked
package dev.tipjar.agent.os;

import org.jspecify.annotations.NullMarked;
