// Package gen generates the cases on which claims are checked.
//
// Uniform random instances almost never reach the ratios of Theorem 3, so
// [Small] mixes dense and sparse graphs with paths, cycles, trees, unions and
// near-copies of the tight examples, and sets thresholds at, just under and just
// over differences of valuations. [Large] adds what small cases cannot show: long
// alternating paths, long lists and planted optima. [Mutate] takes one step from
// a case, for hill climbing, and [PaperModel] is the model of the paper's
// experiments.
//
// Valuations and thresholds are whole numbers of at most 10⁹. All randomness
// comes from a [Source], so that math/rand, rapid or a fuzzer can drive it.
package gen
