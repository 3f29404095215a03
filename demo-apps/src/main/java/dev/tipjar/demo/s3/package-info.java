/**
 * The server behind the S3 clients of {@code demo-apps/mounts/on-mount}. That script compiles it by
 * itself, so it is one file and uses the JDK alone.
 */
@NullMarked
package dev.tipjar.demo.s3;

import org.jspecify.annotations.NullMarked;
