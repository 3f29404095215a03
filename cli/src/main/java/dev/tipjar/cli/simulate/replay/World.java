package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cli.simulate.input.References;

/** What a strategy works with. */
record World(References trace, Setup setup, VirtualCache cache, DiskArray disks) {}
