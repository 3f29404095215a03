/**
 * The checks that {@code it-tests/nfs/check} runs on the kernel's NFS, SMB and 9p clients, inside
 * an emulated guest. {@link dev.tipjar.it.nfs.Runner} starts there. They may use the JDK alone,
 * since every class that they load is slow to emulate.
 */
@NullMarked
package dev.tipjar.it.nfs;

import org.jspecify.annotations.NullMarked;
