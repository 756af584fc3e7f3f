gemsem_add_layer(methods gemsem-field)
