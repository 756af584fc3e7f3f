find_package(Threads REQUIRED)
gemsem_add_layer(support Threads::Threads)
