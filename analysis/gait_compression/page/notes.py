"""The folded prose of the chapter, which holds no result."""

CODECS = r"""
- **Downsampling** needs no time byte. The **swinging door** keeps a sample when a straight line
  would stray too far. Both send 16-bit values, as the paper does; one more door sends rounded
  values.
- **Plain rounding** sends just enough bits for the wearer's range. **Differences** sends each
  change in an Exp-Golomb code. **Adaptive counts** learns how often each value comes in each part
  of a step. **Deflate** and **bzip2** are the stock compressors.
- The **fixed table** gives an arithmetic coder the odds of a value, given the value before it, the
  sensor and the twelfth of the step. It was counted on eight people of the main public data, at 10
  Hz and the default tolerance.
- In the **predictive codec**, each of the last four steps offers its own value $x^{(k)}_i$ at the
  same time since heel contact. An offer counts for more if that step's recent mismatch $m_k$ is
  small:

$$\mu_i = \frac{\sum_k w_k
\left[ x^{(k)}_i + a \left( x_{i-1} - x^{(k)}_{i-1} \right) \right]}{\sum_k w_k},
\qquad w_k = (4 + m_k)^{-4} .$$

An offer of zero stays zero, and $a$ grows toward 1 with the number of samples in the step. An
arithmetic coder sends $x_i$ under a bell around $\mu_i$, which is wide where the offers disagree.
One packet in every `key_steps` decodes alone, and a lost packet costs every step up to the next
such key.

The last two compute in 64-bit integers. Neither has been run on a slipper's processor.
"""
