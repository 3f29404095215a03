package dev.tipjar.cli.simulate.replay;

/**
 * What one replay simulates.
 *
 * @param policy what is fetched and replaced, and when
 * @param blocks the size of the cache
 * @param fetchTime how long a disk takes for a block, where a reference takes 1
 * @param disks how many disks the blocks are striped over
 * @param ppmOrder the highest order of IS_PPM's graphs
 * @param preload how many of the trace's first distinct blocks the cache holds at the start
 */
public record Setup(
    Policy policy, int blocks, int fetchTime, int disks, int ppmOrder, int preload) {}
