/**
 * The agent where things run out, hang or are of odd size and name. Each test class stands beside
 * the programs that it forks. Uses the harness.
 */
package dev.tipjar.it.abuse;
