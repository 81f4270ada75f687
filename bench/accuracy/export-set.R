# Writes a set of R's mlbench package as CSV, with its class last. Usage: export-set.R NAME CLASS FILE
arguments <- commandArgs(trailingOnly = TRUE)
data(list = arguments[1], package = "mlbench")
rows <- get(arguments[1])
classes <- paste0("class ", rows[[arguments[2]]])
rows[[arguments[2]]] <- NULL
# A factor's levels may be digits, which would be read as numbers.
rows[] <- lapply(rows, function(column) if (is.factor(column)) paste0("level ", column) else column)
write.csv(cbind(rows, class = classes), arguments[3], row.names = FALSE)
