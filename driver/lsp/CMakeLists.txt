subsume_library(lsp subsume_driver)
