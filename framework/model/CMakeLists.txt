gemsem_add_layer(model gemsem-support)
