gemsem_add_layer(case gemsem-support)
