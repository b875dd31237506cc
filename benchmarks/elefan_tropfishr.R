# Times TropFishR on one length table, for benchmarks/elefan.py.
# Arguments: the CSV file, then the lowest and highest Linf and K.
# Prints ELEFAN_GA's seconds and Rn, and the seconds of one lfqFitCurves.
suppressMessages(library(TropFishR))
arguments <- commandArgs(trailingOnly = TRUE)
bounds <- as.numeric(arguments[2:5])
table <- read.csv(arguments[1], check.names = FALSE)
lfq <- structure(
  list(dates = as.Date(names(table)[-1]), midLengths = table[[1]], catch = as.matrix(table[-1])),
  class = "lfq"
)
fit_seconds <- system.time(fit <- ELEFAN_GA(
  lfq, MA = 5, seasonalised = FALSE, seed = 1, monitor = FALSE, plot = FALSE, plot.score = FALSE,
  low_par = list(Linf = bounds[1], K = bounds[3], t_anchor = 0),
  up_par = list(Linf = bounds[2], K = bounds[4], t_anchor = 1)
))[["elapsed"]]

restructured <- lfqRestructure(lfq, MA = 5)
curves <- 50
shares <- (seq_len(curves) - 0.5) / curves
score_seconds <- system.time(for (share in shares) {
  k <- bounds[3] + share * (bounds[4] - bounds[3])
  lfqFitCurves(restructured, par = list(Linf = mean(bounds[1:2]), K = k, t_anchor = share))
})[["elapsed"]] / curves
cat("\n", fit_seconds, fit$Rn_max, score_seconds, "\n")
