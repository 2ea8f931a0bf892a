/** What each term of art means, for an engineer who has not read the paper. */
export const GLOSSARY = {
  question:
    "Recommend simulates many kinds of link and names the one that needs the least Eb/N0. Paper's best gives the generators that minimise the paper's error bound for one exact shape. My links plots only what you add.",
  tx: "The antennas that send. They share the power, so more of them cost no energy. What they add is independent fades, which seldom all fail together.",
  rx: "The antennas that receive. Each adds energy and independent fades. Eb/N0 and SNR are stated for one of them.",
  rate: "Information bits per channel use, which is bit/s/Hz with ideal pulses. The few bits that a frame's tail costs are not counted.",
  states:
    "The states of the trellis: 2 to the power of the encoder's memory cells. A Viterbi decoder's work grows in proportion. Constraint length 7 means 64 states.",
  k: "The information bits that enter the encoder at each step. It is not the constraint length. Where a step is one use of the antennas, it is also the bit/s/Hz.",
  modulation:
    "The constellation of each antenna. A symbol of BPSK, QPSK, 8PSK or 16QAM carries 1, 2, 3 or 4 coded bits.",
  scheme:
    "How symbols reach the antennas. Direct sends a different symbol from each at once, as a space-time trellis code does. A block code, such as Alamouti's for two antennas, sends each symbol from all of them in a fixed pattern.",
  fading:
    "Rayleigh: many scattered paths and no line of sight. Rician: a line of sight as well. None: noise alone (AWGN). The receiver always knows the channel.",
  kFactor:
    "The power of the line of sight over that of the scattered paths. Give a ratio, such as 4, or decibels, such as 6dB.",
  blocks:
    'How many independent fades a frame meets, through hopping or interleaving. 1 means that the channel keeps still for a whole frame, and "fast" that it is new at every transmission. With motion, it is the depth of the interleaver instead.',
  targetFer:
    "The share of frames that may arrive with a wrong bit. Links are ranked by the Eb/N0 that they need for it.",
  rankBy:
    "The bound is the paper's criterion, and is exact only at very high signal-to-noise ratios. Simulation ranks by the Eb/N0 needed for 1% of wrong frames.",
  correlation:
    "How alike neighbouring antennas fade: 0 is independent, and near 1 almost equal. Give one number for antennas in a row, or a whole matrix such as 1,0.5;0.5,1.",
  frameLength:
    "The encoder's steps in a frame, the tail included. A longer frame has more chances to go wrong. Unless you give it, a recommendation compares links on about 130 channel uses, and the paper on 130 steps.",
  interleaver:
    'Which fade each transmission meets. "periodic" deals them out over the blocks in turn, and "none" keeps neighbours in one block. Or list a permutation, counted from 0.',
  motion:
    "With a speed, the fading changes smoothly through the frame (Clarke's model). The greatest Doppler shift is the speed times the carrier frequency over the speed of light.",
  range: "The Eb/N0 values to compute: 0:2:20 is from 0 to 20 dB in steps of 2, and 3,6,9 is a list.",
  generators:
    "One word for each output of the encoder, whose bits say which cells of the shift register are added. 133,171 in octal is the code of Wi-Fi. For a MATLAB matrix, put semicolons between the rows and give the constraint lengths.",
  coefficients:
    "A classical space-time code, after Tarokh, Seshadri and Calderbank. Semicolons separate the input bits and commas the delays, and each word has a digit for each antenna.",
  tables:
    "The encoder as tables of next states and outputs: jsonencode(trellis) from MATLAB, or the text of a GNU Radio fsm file.",
  newestBit:
    "Which end of a generator taps the bit that has just come in. It is the high end in MATLAB and IT++, and the low end in GNU Radio, komm and CommPy. The wrong choice mirrors the encoder's picture.",
  constraintLengths:
    "For a MATLAB matrix of generators: the memory cells of each input's register plus one, such as 5,4.",
  feedback:
    "Makes the encoder recursive. Give one word for each input, written as the generators are. An output whose generator equals it repeats the input.",
  puncture:
    "Raises the rate by dropping coded bits: 1 keeps a bit and 0 drops it. Give a row for each output, such as 110;101 for rate 3/4.",
  mapping:
    "How a symbol's bits choose its point. With Gray, neighbours differ in one bit. Natural counts the points in order.",
  termination:
    "How a frame ends: with a tail of steps that empties the registers, abruptly (truncated), or in the state where it began (tail-biting).",
  axis: "Eb/N0 is the energy of an information bit over the noise density. SNR is the total received power over the noise: Eb/N0 times the bit/s/Hz. Es/N0 is the share of one transmit antenna. All three are per receive antenna.",
  measure:
    "A frame is wrong if any of its information bits is. For bit errors there is a simulation and a union bound, but no other curve.",
  required:
    "The least Eb/N0 per receive antenna that reaches the target, measured by simulation. The ± is its 95% interval.",
  simulation:
    "Random frames through the channel and an optimum (Viterbi) decoder. The bars are 95% intervals.",
  tight:
    "The union bound for each state of the fading, capped at 1 and then averaged. It stays near the simulation in slow fading, where the plain union bound does not.",
  union:
    "The sum of the probabilities of the ways in which the decoder can go wrong. It is close at low error rates in fast fading, and loose otherwise.",
  asymptotic:
    "The straight line that the union bound approaches at high signal-to-noise ratios. The paper ranks codes by it.",
  outage:
    "How often the faded channel's capacity is below the rate. No code with long frames has fewer wrong frames, so it shows how much is left to gain.",
  diversity:
    "How many independent fades must all be deep for the likeliest error. At high signal-to-noise ratios, every 10 dB lowers the error rate by so many powers of ten.",
  factor:
    "The height of the asymptote: the paper's measure for codes of equal diversity. Smaller is better. Compare factors only at the same diversity and δH.",
  deltaH:
    "The bounds and the factor count only the wrong codewords that differ from the sent one in at most this many coded bits.",
  freeDistance:
    "The fewest coded bits in which two codewords differ. It decides without fading, and matters less in slow fading.",
  product:
    "The product of the eigenvalues of two codewords' difference. The larger it is, the less often they are confused. Its least value is the classical measure of coding gain.",
  event:
    "An error event is a stretch where the decoder leaves the sent path through the trellis and later rejoins it. The worst one is protected by the fewest independent fades.",
  terms:
    "The error events, grouped by the eigenvalues of their difference in each fading block. Rank counts those that are not 0, weight is how many such events there are on average, and distance is their differing coded bits.",
  optimality:
    "Proven: every code of the shape was ruled out or scored by the bound. Best found: the search could not cover them all.",
  confidence:
    "Clear: no alternative comes within the error of the measurement. Close: one does, and may be as good. Rough: the simulation was too short to be sure of the order.",
} as const;

export type Term = keyof typeof GLOSSARY;
