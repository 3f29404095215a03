/*
 * relay: a loopback TCP relay that stands for the network between a client and its server.
 *
 *   relay PORT RTT_US MB_PER_S http SERVER_PORT
 *   relay PORT RTT_US MB_PER_S sftp PROGRAM [ARGUMENT...]    (started for each connection)
 *
 * Bytes take half the round trip each way, and a new connection costs one more round trip. All
 * that the server sends shares one line rate. Bytes count as they enter the line, so those in
 * flight when a client hangs up count too. SIGTERM prints the counts and ends it.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LINKS = 1024, PIECE_BYTES = 65536, WINDOW_BYTES = 1 << 20, IDLE_US = 200000 };
enum side { CLIENT, SERVER };

/* Bytes on their way. An empty piece carries the end of the stream. */
struct piece {
  struct piece *next;
  int64_t due_us;
  int size, sent;
  char data[];
};

struct queue {
  struct piece *head, *tail;
  long bytes;
  bool ended;
};

static struct link {
  bool used;
  int fd[2];
  struct queue from[2];
  int64_t connected_us;
  uint32_t matched, packet_left; /* where the count of requests stands between two pieces */
} links[MAX_LINKS];

static int link_count;
static long rtt_us, bytes_per_us;
static bool is_sftp;
static char **server;
static int64_t line_free_ns;
static struct { long bytes[2], requests, connections; } total;
static volatile sig_atomic_t stopping;

static void on_term(int signal) { stopping = 1; }

static void die(const char *what) {
  fprintf(stderr, "relay: %s: %s\n", what, strerror(errno));
  _exit(1);
}

static int64_t now_us(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000LL + t.tv_nsec / 1000;
}

static struct sockaddr_in loopback(const char *port) {
  return (struct sockaddr_in){AF_INET, htons(atoi(port)), {htonl(INADDR_LOOPBACK)}};
}

/* The first line of each request ends in the protocol's version. */
static void count_http_requests(struct link *link, const char *data, int size) {
  static const char mark[] = " HTTP/1.1\r\n";
  for (int i = 0; i < size; i++) {
    link->matched = data[i] == mark[link->matched] ? link->matched + 1 : data[i] == mark[0];
    if (!mark[link->matched]) {
      link->matched = 0;
      total.requests++;
    }
  }
}

/* Each request starts with its length, in four bytes. */
static void count_sftp_requests(struct link *link, const char *data, int size) {
  for (int i = 0; i < size; i++) {
    if (link->matched < 4) {
      link->packet_left = link->packet_left << 8 | (unsigned char)data[i];
      link->matched++;
    } else if (--link->packet_left == 0) {
      link->matched = 0;
      total.requests++;
    }
  }
}

static void hang_up(struct link *link) {
  for (enum side side = CLIENT; side <= SERVER; side++) {
    close(link->fd[side]);
    for (struct piece *piece = link->from[side].head, *next; piece; piece = next) {
      next = piece->next;
      free(piece);
    }
  }
  memset(link, 0, sizeof *link);
}

static void receive(struct link *link, enum side side) {
  static char buffer[PIECE_BYTES];
  struct queue *queue = &link->from[side];
  int size = read(link->fd[side], buffer, sizeof buffer);
  if (size < 0 && errno == EAGAIN) return;
  if (size <= 0) {
    size = 0;
    queue->ended = true;
  }

  int64_t leaves_us = now_us();
  if (leaves_us < link->connected_us) leaves_us = link->connected_us;
  if (side == CLIENT) {
    (is_sftp ? count_sftp_requests : count_http_requests)(link, buffer, size);
  } else if (size) {
    if (line_free_ns < leaves_us * 1000) line_free_ns = leaves_us * 1000;
    line_free_ns += size * 1000L / bytes_per_us;
    leaves_us = line_free_ns / 1000;
  }

  struct piece *piece = malloc(sizeof *piece + size);
  if (!piece) die("malloc");
  *piece = (struct piece){.due_us = leaves_us + rtt_us / 2, .size = size};
  memcpy(piece->data, buffer, size);
  *(queue->head ? &queue->tail->next : &queue->head) = piece;
  queue->tail = piece;
  queue->bytes += size;
  total.bytes[side] += size;
}

/* Passes on what is due from one side, and returns whether the link goes on. */
static bool deliver(struct link *link, enum side side, int64_t now) {
  struct queue *queue = &link->from[side];
  for (struct piece *piece; (piece = queue->head) && piece->due_us <= now;) {
    if (!piece->size) return false;
    int count = write(link->fd[!side], piece->data + piece->sent, piece->size - piece->sent);
    if (count < 0) return errno == EAGAIN;
    piece->sent += count;
    if (piece->sent < piece->size) break;
    queue->head = piece->next;
    queue->bytes -= piece->size;
    free(piece);
  }
  return true;
}

static int start_sftp_server(void) {
  int pair[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) < 0) die("socketpair");
  if (fork() == 0) {
    dup2(pair[1], STDIN_FILENO);
    dup2(pair[1], STDOUT_FILENO);
    execv(server[0], server);
    die(server[0]);
  }
  close(pair[1]);
  return pair[0];
}

static int connect_to_http_server(void) {
  struct sockaddr_in address = loopback(server[0]);
  int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connect(fd, (struct sockaddr *)&address, sizeof address) < 0) die("connect");
  return fd;
}

static void admit(int listener) {
  int client = accept4(listener, NULL, NULL, SOCK_CLOEXEC), index = 0, yes = 1;
  if (client < 0) return;
  while (index < MAX_LINKS && links[index].used) index++;
  if (index == MAX_LINKS) {
    close(client);
    return;
  }
  if (index == link_count) link_count++;
  links[index] = (struct link){
      .used = true,
      .fd = {client, is_sftp ? start_sftp_server() : connect_to_http_server()},
      .connected_us = now_us() + rtt_us};
  for (enum side side = CLIENT; side <= SERVER; side++) {
    fcntl(links[index].fd[side], F_SETFL, O_NONBLOCK);
    setsockopt(links[index].fd[side], IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
  }
  total.connections++;
}

/* Says what to wait for on one side, and shortens the wait to when its next piece is due. */
static struct pollfd interest(struct link *link, enum side side, int64_t now, int64_t *wait_us) {
  struct piece *outgoing = link->from[!side].head;
  short events = 0;
  if (link->used && !link->from[side].ended && link->from[side].bytes < WINDOW_BYTES) events |= POLLIN;
  if (outgoing && outgoing->due_us <= now) {
    events |= POLLOUT;
  } else if (outgoing && outgoing->due_us - now < *wait_us) {
    *wait_us = outgoing->due_us - now;
  }
  return (struct pollfd){events ? link->fd[side] : -1, events};
}

static void step(int listener) {
  static struct pollfd set[2 * MAX_LINKS + 1];
  int64_t now = now_us(), wait_us = IDLE_US;
  int sides = 2 * link_count;
  for (int i = 0; i < link_count; i++) {
    struct link *link = &links[i];
    if (link->used && !(deliver(link, CLIENT, now) && deliver(link, SERVER, now))) hang_up(link);
    set[2 * i + CLIENT] = interest(link, CLIENT, now, &wait_us);
    set[2 * i + SERVER] = interest(link, SERVER, now, &wait_us);
  }
  set[sides] = (struct pollfd){listener, POLLIN};
  if (ppoll(set, sides + 1, &(struct timespec){0, wait_us * 1000}, NULL) <= 0) return;
  for (int i = 0; i < sides; i++) {
    if ((set[i].events & POLLIN) && (set[i].revents & ~POLLOUT)) receive(&links[i / 2], i % 2);
  }
  if (set[sides].revents) admit(listener);
}

int main(int argc, char **argv) {
  if (argc < 6 || (rtt_us = atol(argv[2])) < 0 || (bytes_per_us = atol(argv[3])) <= 0) {
    fputs("usage: relay PORT RTT_US MB_PER_S (http SERVER_PORT | sftp PROGRAM [ARGUMENT...])\n", stderr);
    return 2;
  }
  is_sftp = strcmp(argv[4], "sftp") == 0;
  server = argv + 5;

  signal(SIGPIPE, SIG_IGN);
  signal(SIGCHLD, SIG_IGN);
  signal(SIGTERM, on_term);
  struct sockaddr_in address = loopback(argv[1]);
  int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (bind(listener, (struct sockaddr *)&address, sizeof address) < 0) die("bind");
  if (listen(listener, MAX_LINKS) < 0) die("listen");

  while (!stopping) step(listener);
  printf("requests=%ld bytes=%ld sent_bytes=%ld connections=%ld\n", total.requests,
         total.bytes[SERVER], total.bytes[CLIENT], total.connections);
  return 0;
}
